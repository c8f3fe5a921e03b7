import importlib.metadata
import sys

import pytest
from pytest import approx

import fea
from fea import system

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


def test_all_load_cases_share_one_factorisation(monkeypatch):
    calls, factorise = [], system.factorise
    monkeypatch.setattr(system, "factorise", lambda *a, **k: calls.append(a) or factorise(*a, **k))
    model = MODEL.force("u1", (100, 0, 0)).case("a").force("u1", (0, 1, 0)).case("b")
    results = model.solve_cases()
    assert len(calls) == 1
    assert results["a"].applied.force == approx([100, 1, 0])
    assert results["b"].applied.force == approx([100, 0, 0])
