"""Beams, offsets, rotations and masses in the decks that we write, solved again by both solvers."""

from dataclasses import replace

import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

import fea

import calculix
from helpers import STEEL, bar, renamed

TURN = Rotation.from_rotvec([0.4, -0.7, 0.3]).as_matrix()
BARS = {
    "rectangle": fea.Bar.rectangle(STEEL, 12, 30),
    "rod": fea.Bar.tube(STEEL, 20),
    "tube": fea.Bar.tube(STEEL, 30, 2),
    "box": fea.Bar.box(STEEL, 20, 30, 2),
    "tee": fea.Bar.tee(STEEL, 30, 4, 24, 5),
}
CONDITIONS = {
    "a force": lambda model: model.fix("u0").force("u1", TURN @ (0, 4, 10)),
    "a moment": lambda model: model.fix("u0").moment("u1", TURN @ (0, 1000, 0)),
    "a hinge with springs": lambda model: (
        model.fix("u0", "x y z").spring("u0", rx=1e7, ry=1e7, rz=1e7).force("u1", TURN @ (0, 0, 10))
    ),
}


def assert_alike(model, folder):
    result, deck = model.solve(), model.to_deck(folder / "a.inp")
    again = fea.read_deck(deck).solve()[0].displacement[: len(model.mesh.nodes)]
    assert again == approx(result.displacement, abs=1e-3 * result.deflection().value)
    assert calculix.largest_gap(result, calculix.run(deck)["DISP"]) < 0.02


def line(section):
    return fea.Model(fea.grid("beam2", (30,), lambda u: TURN @ [2000 * u, 0 * u, 0 * u]), section)


def sheet(kind, offset=0.0):
    mesh = fea.grid(kind, (16, 8), lambda u, v: TURN @ [800 * u, 400 * v, 0 * u])
    return fea.Model(mesh, fea.Plate(STEEL, 8, offset=offset))


@pytest.mark.parametrize("name", BARS)
@pytest.mark.parametrize("condition", CONDITIONS)
def test_beams(tmp_path, name, condition):
    assert_alike(CONDITIONS[condition](line(BARS[name])), tmp_path)


@pytest.mark.parametrize("kind", ["quad4", "quad8", "tri6"])
@pytest.mark.parametrize("condition", CONDITIONS)
def test_shells(tmp_path, kind, condition):
    assert_alike(CONDITIONS[condition](sheet(kind)), tmp_path)


@pytest.mark.parametrize(
    "model",
    [
        sheet("quad4", 3.0),
        sheet("quad8", -4.0),
        line(replace(BARS["box"], offset=9, side_offset=-4)),
        line(replace(BARS["tee"], offset=9, side_offset=-4)),
    ],
)
def test_a_pull_beside_the_section_still_bends_it(tmp_path, model):
    assert_alike(model.fix("u0").force("u1", TURN @ (1000, 0, 0)), tmp_path)


def test_a_soft_clamp_on_an_edge(tmp_path):
    model = sheet("quad4").support("u0")
    assert_alike(model.force("u1", TURN @ (0, 0, 10), at=TURN @ (800, 0, 0)), tmp_path)


@pytest.mark.parametrize("seed", [0, 2, 7])
def test_edges_that_are_coupled_in_any_attitude(tmp_path, seed):
    turn = Rotation.random(random_state=seed).as_matrix()
    inner = fea.grid("quad8", (24, 8), lambda u, v: turn @ [800 * u, 400 * v, 0 * u])
    outer = fea.grid("quad8", (24, 9), lambda u, v: turn @ [800 + 800 * u, 400 * v, 0 * u])
    model = fea.Model(inner + renamed(outer, "outer."), fea.Plate(STEEL, 8)).support("u0")
    assert_alike(model.couple("u1", "outer.u0").force("outer.u1", turn @ (0, 0, 10)), tmp_path)


def test_a_rigid_region_is_written_for_solids_and_refused_for_shells(tmp_path):
    model = fea.Model(bar(), STEEL).fix("u0").rigid("u1")
    assert_alike(model.force("u1", (0, 0, 10), at=(1000, 90, 0)), tmp_path)
    with pytest.raises(fea.InputError, match="CalculiX would misread"):
        sheet("quad4").fix("u0").rigid("u1").to_deck(tmp_path / "b.inp")


def test_point_masses_reach_the_deck(tmp_path):
    model = line(BARS["tube"]).fix("u0").point_mass("u1", 0.005)
    deck = model.to_deck(tmp_path / "a.inp")
    deck.write_text(deck.read_text().partition("*STEP")[0] + "*STEP\n*FREQUENCY\n3\n*END STEP\n")
    assert fea.read_deck(deck).solve()[0].values == approx(model.vibration(3).values, 1e-4)


@pytest.mark.parametrize(
    "section", [replace(BARS["box"], area=99.0), replace(BARS["box"], drawn_as=None)]
)
def test_a_bar_without_a_shape_is_refused(tmp_path, section):
    with pytest.raises(fea.InputError, match="no shape that a deck can hold"):
        line(section).to_deck(tmp_path / "a.inp")
    assert not list(tmp_path.iterdir())
