import importlib.metadata
import sys

import numpy as np
import pytest
from pytest import approx

import fea
from fea import memory, system
from fea.ordering import nested_dissection

from helpers import STEEL, E, bar

HAS_MKL = any(package.name == "mkl" for package in importlib.metadata.distributions())
MODEL = fea.Model(bar("tet10", (6, 4, 4)), STEEL).support("u0")


@pytest.mark.parametrize("solver", ["pardiso"] * HAS_MKL + ["cholmod", "scipy"])
def test_each_solver_gives_pure_bending(solver):
    result = MODEL.moment("u1", (0, 1e6, 0)).solve(solver=solver)
    assert result.accuracy.solver == solver
    assert result.probe((1000, 0, 0)).displacement[2] == approx(-1e12 / (2 * E * 720e3), rel=1e-3)
    assert result.accuracy.residual < 1e-7


def test_the_next_solver_steps_in(monkeypatch):
    assert MODEL.solve().accuracy.solver == ("pardiso" if HAS_MKL else "cholmod")
    for missing, used in (("pardiso", "cholmod"), ("cholmod", "scipy")):
        monkeypatch.setitem(sys.modules, f"fea.solvers.{missing}_solver", None)
        assert MODEL.solve().accuracy.solver == used


@pytest.mark.skipif(not HAS_MKL, reason="only PARDISO has a single-precision factor")
@pytest.mark.parametrize(
    ("height", "precisions"), [(60, ["float32"]), (0.3, ["float32", "float64"])]
)
def test_single_precision_gives_the_same_answer_or_gives_way(monkeypatch, height, precisions):
    model = (
        fea.Model(bar("tet10", (20, 2, 1), 100, 20, height), STEEL).fix("u0").force("u1", (0, 0, 1))
    )
    direct = model.solve()
    used, upper = [], system.Reduction.upper
    monkeypatch.setattr(system, "LARGE", 0)
    monkeypatch.setattr(
        system.Reduction, "upper", lambda own, kind: used.append(kind.__name__) or upper(own, kind)
    )
    assert model.solve().deflection().value == approx(direct.deflection().value, rel=1e-5)
    assert used == precisions
    with pytest.raises(fea.SolveError, match="singular"):
        fea.Model(bar("hex20r", (1, 1, 1)), STEEL).support("u0").force("u1", (1, 0, 0)).solve()


def test_the_estimate_of_the_factor_is_near_the_real_one():
    mesh = bar("tet10", (8, 6, 6))
    ordering = nested_dissection(mesh, np.zeros((2, 0), dtype=int))
    order = np.argsort(ordering.place, kind="stable")
    members = np.zeros((mesh.element_count, len(mesh.nodes)))
    np.put_along_axis(members, mesh.cells["tet10"], 1, axis=1)
    matrix = (members.T @ members + np.eye(len(order)))[np.ix_(order, order)]
    real = np.count_nonzero(np.linalg.cholesky(matrix))
    assert 0.95 < ordering.factor_entries(np.ones(len(order))) / real < 1.6


def test_a_factor_that_cannot_fit_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 6e6)
    with pytest.raises(fea.SolveError, match=r"unknowns need .* GB.*times as large"):
        MODEL.solve()


def test_all_load_cases_share_one_factorisation(monkeypatch):
    calls, factorise = [], system.System._factorise
    monkeypatch.setattr(system.System, "_factorise", lambda own: calls.append(1) or factorise(own))
    model = MODEL.force("u1", (100, 0, 0)).case("a").force("u1", (0, 1, 0)).case("b")
    results = model.solve_cases()
    assert len(calls) == 1
    assert results["a"].applied.force == approx([100, 1, 0])
    assert results["b"].applied.force == approx([100, 0, 0])
