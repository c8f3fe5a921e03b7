"""A model without a trustworthy answer is refused, with the motion or the place named."""

import numpy as np
import pytest

import fea
from fea.analyses import static

from helpers import STEEL, bar, near, renamed, sheet


@pytest.mark.parametrize(
    ("freedoms", "words"),
    [
        ("x y z ry rz", r"turn about x through \(500, 0, 0\)"),
        ("x y z rx ry", r"turn about z through \(0, 0, 0\)"),
        ("x z rx ry rz", "can still slide along y. "),
    ],
)
def test_a_free_motion_is_named(freedoms, words):
    with pytest.raises(fea.SolveError, match=words):
        fea.Model(bar(), STEEL).support("u0", freedoms).solve()


def test_a_loose_part_is_named():
    mesh = bar() + renamed(bar(start=2000), "other.")
    with pytest.raises(fea.SolveError, match=r'in "other.all" is loose'):
        fea.Model(mesh, STEEL).fix("u0").solve()


def test_solids_that_share_only_an_edge_are_a_hinge():
    mesh = bar("hex8", (2, 1, 2))
    hinged = fea.Mesh(mesh.nodes, {"hex8": mesh.cells["hex8"][[0, 3]]})
    with pytest.raises(fea.SolveError, match=r"turn about y through \(500, 0, 0\)"):
        fea.Model(hinged.with_boundary("root", lambda x, y, z: x < 1), STEEL).fix("root").solve()


@pytest.mark.parametrize("solver", ["scipy", "cholmod", None])
def test_an_hourglass_mechanism_is_refused(solver):
    model = fea.Model(bar("hex20r", (1, 1, 1)), STEEL).support("u0").force("u1", (1, 0, 0))
    with pytest.raises(fea.SolveError, match="singular"):
        model.solve(solver=solver)


@pytest.mark.parametrize(("mesh", "order"), [(bar("tet4"), [1, 0, 2, 3]), (sheet(), [0, 2, 1, 3])])
def test_an_inverted_element_is_located(mesh, order):
    ((kind, cells),) = mesh.cells.items()
    cells = np.vstack([cells[:1, order], cells[1:]])
    with pytest.raises(fea.InputError, match=r'at \(.*\) in "all" is inverted'):
        fea.Model(fea.Mesh(mesh.nodes, {kind: cells}, mesh.regions), STEEL)


CORNER = bar().with_nodes("corner", near(1000, 20, 30))
HELD = fea.Model(CORNER, STEEL).fix("u0")
APART = bar() + renamed(sheet(start=1200), "s.")


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: bar().with_boundary("far", lambda x, y, z: x > 1e4), '"far" is empty'),
        (lambda: HELD.fix("cornr"), 'Did you mean "corner"'),
        (lambda: HELD.fix("u1", "xyz"), "Separate them with spaces"),
        (lambda: HELD.fix("u1", "rx"), "no rotations"),
        (lambda: HELD.moment("corner", (1, 0, 0)), "can carry no moment"),
        (lambda: HELD.pressure("all", 1), "needs a surface"),
        (lambda: HELD.pressure("u1", float("nan")), "not a finite number"),
        (lambda: HELD.displace("u0", x=1).solve(), "contradicts"),
        (lambda: HELD.case("a").case("b").solve(), "solve_cases"),
        (lambda: HELD.solve(solver="mumps"), 'no solver "mumps"'),
        (lambda: HELD.solve().probe((0, 0, 99)), "is not in the model"),
        (lambda: HELD.solve().cut((2000, 0, 0), (1, 0, 0)), "meets no material"),
        (lambda: fea.Model(sheet(), STEEL), "needs a Plate"),
        (lambda: fea.Model(APART, {"all": STEEL}), "has no material"),
        (lambda: fea.Model(bar(), fea.Material(1, 0)).gravity((0, 0, 1)), "density"),
        (
            lambda: fea.Model(APART, {"all": STEEL, "s.all": fea.Plate(STEEL, 5)}).join(
                "s.u0", "u1"
            ),
            "does not lie on",
        ),
        (
            lambda: (
                fea.Model(bar(divisions=(2, 7, 7)), STEEL).support("u0").support("u0", "x").solve()
            ),
            "already held",
        ),
    ],
)
def test_bad_input(attempt, words):
    with pytest.raises(fea.InputError, match=words):
        attempt()


def test_a_wrong_solution_does_not_pass(monkeypatch):
    solve = static.System.solve

    def slightly_wrong(system, loads):
        motion, forces = solve(system, loads)
        return 1.01 * motion, forces

    monkeypatch.setattr(static.System, "solve", slightly_wrong)
    with pytest.raises(fea.SolveError, match="fails its check"):
        HELD.force("u1", (0, 0, 1)).solve()
