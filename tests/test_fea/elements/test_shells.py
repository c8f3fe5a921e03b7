"""Curved shells and offsets, against theory."""

import numpy as np
import pytest
from pytest import approx

import fea
from validation.benchmarks.common import grid, tip_motions

from helpers import SHELLS, STEEL, E, bar, renamed, sheet

CURVED = ["tri6", "quad8"]
UNCONTRACTING = fea.Material(E, 0, STEEL.density)


def quarter_tube(u, v):
    return 100 * np.sin(u * np.pi / 2), 100 * v, 100 * np.cos(u * np.pi / 2)


@pytest.mark.parametrize("mesh", ["quad8", "quad8 distorted", "tri6", "tri6 distorted"])
@pytest.mark.parametrize("thickness", [1, 0.1])
def test_a_thin_curved_shell_does_not_lock(mesh, thickness):
    model = fea.Model(grid(mesh, (16, 16), quarter_tube), fea.Plate(UNCONTRACTING, thickness))
    by_castigliano = (3 * np.pi / 4 - 2) * 100**3 / (E * 100 * thickness**3 / 12)
    assert tip_motions(model, (0, 0, 1)) == approx([by_castigliano], 0.01)


def test_a_coarse_tube_hangs_exactly():
    model = fea.Model(fea.grid("quad8", (2, 2), quarter_tube), fea.Plate(UNCONTRACTING, 0.1))
    result = model.fix("v0").traction("all", (0, 0.1, 0)).solve()
    assert result.layer_stress("middle")[:, 1] == approx(100 - result.mesh.nodes[:, 1], abs=1e-6)


@pytest.mark.parametrize("kind", CURVED)
def test_a_patch_with_curved_sides_has_uniform_stress(kind):
    def swirled(u, v):
        bulge = 0.08 * np.sin(np.pi * u) * np.sin(np.pi * v)
        return u + bulge, v - bulge, 0

    model = fea.Model(fea.grid(kind, (3, 3), swirled), fea.Plate(STEEL, 0.1)).support("u0")
    result = model.traction("u1", (5.0, 0, 0)).solve()
    assert np.allclose(result.stress, [50, 0, 0, 0, 0, 0], atol=1e-7)


@pytest.mark.parametrize("kind", CURVED)
def test_a_pressed_tube_with_an_offset_stretches_at_its_middle(kind):
    model = fea.Model(fea.grid(kind, (12, 2), quarter_tube), fea.Plate(UNCONTRACTING, 4, offset=2))
    model = model.fix("u0", "x ry rz").fix("u1", "z rx ry").fix("v0", "y")
    found = model.pressure("all", -1).solve().probe((0, 50, 100))
    assert found.middle[0] == approx(100 / 4, 5e-3)
    assert found.displacement[2] == approx(25 / E * 102, 5e-3)
    assert model.mass() == approx(STEEL.density * 4 * 100 * 102 * np.pi / 2, 1e-4)


@pytest.mark.parametrize("kind", SHELLS)
def test_a_pull_on_a_plates_face_bends_it(kind):
    model = fea.Model(sheet(kind), fea.Plate(UNCONTRACTING, 10, offset=5)).fix("u0")
    result = model.force("u1", (1000, 0, 0)).solve()
    found = result.probe((500, 0, 10))
    assert [found.bottom[0], found.middle[0], found.top[0]] == approx([4, 1, -2], 1e-6)
    with pytest.raises(fea.InputError, match="without an offset"):
        result.nominal_stress(along=(1, 0, 0))


@pytest.mark.parametrize("kind", SHELLS)
def test_the_nominal_stress_of_a_flat_plate_has_its_own_bending(kind):
    result = fea.Model(sheet(kind), fea.Plate(STEEL, 10)).fix("u0").force("u1", (0, 0, 100)).solve()
    assert result.nominal_stress(along=(1, 0, 0)).value == approx(1e5 / (100 * 10**2 / 6), 1e-3)


@pytest.mark.parametrize("kind", CURVED)
def test_the_nominal_stress_of_a_curved_section(kind):
    model = fea.Model(fea.grid(kind, (12, 2), quarter_tube), fea.Plate(STEEL, 2)).support("v0")
    result = model.force("v1", (0, 1e4, 0)).solve()
    found = result.nominal_stress(along=(0, 1, 0), stations=[30, 50])
    assert found.value == approx(1e4 / (2 * 50 * np.pi), 5e-3)


@pytest.mark.parametrize("kind", SHELLS)
def test_an_offset_only_moves_a_flat_plate(kind):
    def answers(offset):
        model = fea.Model(sheet(kind, (20, 2)), fea.Plate(STEEL, 10, offset=offset)).fix("u0")
        standing = model.gravity((-9810, 0, 0))
        moment = standing.solve().applied.moment[1] + 9810 * model.mass() * offset
        return [*model.vibration(4).values, *standing.buckling().values, moment]

    assert answers(40.0) == approx(answers(0.0), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize(("kind", "offset"), [("quad8", 0.0), ("quad4", 1.0)])
def test_only_plain_shells_are_joined(kind, offset):
    mesh = bar() + renamed(sheet(kind, width=40, start=1000), "strip.")
    model = fea.Model(mesh, {"all": STEEL, "strip.all": fea.Plate(STEEL, 10, offset=offset)})
    with pytest.raises(fea.InputError, match="cannot be joined"):
        model.join("strip.u0", "u1")
