"""Point masses, rigid regions and preloads, against theory."""

import numpy as np
import pytest
from pytest import approx

import fea

from helpers import STEEL, E, bar, sheet

ROD, RIGIDITY = fea.Bar.rectangle(STEEL, 20, 10), E * 20 * 10**3 / 12


def rod():
    return fea.Model(fea.grid("beam2", (20,), lambda u: (1000 * u, 0, 0)), ROD)


def test_a_point_mass_weighs_and_swings():
    bare = rod().fix("u0")
    model = bare.point_mass("u1", 0.04).point_mass("u1", 0.01)
    assert model.mass() == approx(bare.mass() + 0.05)
    assert model.mass("all") == bare.mass()
    assert model.gravity((0, 0, -9810)).solve().applied.force[2] == approx(-9810 * model.mass())
    by_rayleigh = np.sqrt(3 * RIGIDITY / 1000**3 / (0.05 + 33 / 140 * bare.mass())) / (2 * np.pi)
    assert model.vibration(1).values == approx([by_rayleigh], 1e-3)
    with pytest.raises(fea.InputError, match="above zero"):
        model.point_mass("u1", -1)


def test_the_weight_of_a_beam_acts_at_its_centroid():
    model = fea.Model(rod().mesh, ROD.placed(up=(0, 0, 1), offset=30)).fix("u0")
    moment = model.gravity((0, 1, 0)).solve().applied.moment
    assert moment == approx(model.mass() * np.array([-30, 0, 500]))


@pytest.mark.parametrize("mesh", [bar("hex20", (10, 2, 2)), sheet("quad4", (20, 2))], ids=str)
def test_a_rigid_half_leaves_the_other_to_bend(mesh):
    material = fea.Material(E, 0)
    solid = "hex20" in mesh.cells
    mesh = mesh.with_nodes("outer", lambda x, y, z: x > 499)
    model = fea.Model(mesh, material if solid else fea.Plate(material, 10)).fix("u0").rigid("outer")
    result = model.moment("u1", (0, 1e4, 0)).solve()
    turn = 1e4 * 500 / (E * (40 * 60**3 if solid else 100 * 10**3) / 12)
    assert result.displacement[-1, 2] == approx(-turn * (250 + 500))
    assert result.probe((900, 0, 0)).top == approx(np.zeros(6), abs=1e-6)


def test_a_rigid_line_of_a_solid_stays_straight():
    mesh = bar().with_nodes("line", lambda x, y, z: (y == 20) & (z == 30))
    result = fea.Model(mesh, STEEL).fix("u0").rigid("line").force("u1", (0, 0, -1e3)).solve()
    x, motion = mesh.nodes[mesh.nodes_of("line"), 0], result.displacement[mesh.nodes_of("line")]
    assert motion == approx(np.outer(x / 1000, motion[-1]), abs=1e-12)
    assert motion[-1, 2] < 0


def test_a_preload_lowers_a_columns_frequency_and_its_buckling_load():
    euler = np.pi**2 * RIGIDITY / 1000**2
    model = rod().fix("u0", "x y z rx").fix("u1", "y z")
    model = model.case("dead").force("u1", (-0.64 * euler, 0, 0))
    model = model.case("live").force("u1", (-euler, 0, 0))
    assert model.vibration(1, preload="dead").values == approx(
        0.6 * model.vibration(1).values, 2e-3
    )
    assert model.buckling(1, "live", preload="dead").values == approx([0.36], 2e-3)
    with pytest.raises(fea.InputError, match='Did you mean "dead"'):
        model.vibration(preload="deed")
