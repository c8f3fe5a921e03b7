"""Whole models against closed forms (Timoshenko and Goodier; Timoshenko and Woinowsky-Krieger)."""

import numpy as np
import pytest
from pytest import approx

import fea

from helpers import NU, STEEL, E, G, bar, sheet


@pytest.mark.parametrize("kind", ["tet10", "hex20", "hex20r"])
def test_solid_cantilever(kind):
    result = (
        fea.Model(bar(kind, (20, 2, 3)), STEEL).support("u0").force("u1", (0, 0, -1000)).solve()
    )
    inertia = 40 * 60**3 / 12
    sag = 1000 * 1000**3 / (3 * E * inertia) + 1000 * 1000 / (5 / 6 * G * 2400)
    assert result.probe((1000, 0, 0)).displacement[2] == approx(-sag, rel=2e-3)
    assert result.probe((500, 0, 30)).stress[0] == approx(500e3 * 30 / inertia, rel=0.01)
    assert result.reactions["u0"].force == approx([0, 0, 1000], abs=1e-4)
    assert result.reactions["u0"].moment == approx([0, -1e6, 0], abs=0.1)


@pytest.mark.parametrize(("kind", "divisions"), [("quad4", (20, 4)), ("tri3", (320, 32))])
def test_shell_cantilever_in_and_out_of_plane(kind, divisions):
    model = fea.Model(sheet(kind, divisions), fea.Plate(fea.Material(E, 0), 10)).fix("u0")
    results = (
        model.case("in").force("u1", (0, 100, 0)).case("out").force("u1", (0, 0, 100)).solve_cases()
    )
    shear = 100 * 1000 / (5 / 6 * E / 2 * 1000)
    for name, axis, inertia in (("in", 1, 10 * 100**3 / 12), ("out", 2, 100 * 10**3 / 12)):
        tip = results[name].probe((1000, 0, 0)).displacement[axis]
        assert tip == approx(100 * 1000**3 / (3 * E * inertia) + shear, rel=0.005)
    assert results["out"].probe((500, 0, 0)).top[0] == approx(-100 * 500 * 6 / 100**2, rel=0.01)


def test_torsion_of_a_rectangular_bar():
    model = fea.Model(bar("hex20", (8, 8, 8), 400, 40, 80), STEEL).support("u0")
    result = model.moment("u1", (1e6, 0, 0)).solve()
    twist = [result.probe((x, 0, 40)).displacement[1] / -40 for x in (150, 250)]
    assert twist[1] - twist[0] == approx(1e6 * 100 / (0.229 * 80 * 40**3 * G), rel=0.005)
    largest = np.sqrt(3) * 1e6 / (0.246 * 80 * 40**2)
    assert result.probe((200, 20, 0)).von_mises == approx(largest, rel=0.02)
    assert result.nominal_stress(along=(1, 0, 0), stations=[210]).value == approx(largest, rel=0.01)


@pytest.mark.parametrize("kind", ["quad4", "tri3"])
def test_clamped_square_plate(kind):
    model = fea.Model(sheet(kind, (48, 48), 1000, 1000), fea.Plate(STEEL, 2))
    for edge in ("u0", "u1", "v0", "v1"):
        model = model.fix(edge, name="rim")
    result = model.pressure("all", 1e-3).solve()
    rigidity = E * 2**3 / (12 * (1 - NU**2))
    middle = result.probe((500, 0, 0))
    assert middle.displacement[2] == approx(-0.001265 * 1e9 / rigidity, rel=0.005)
    assert middle.bottom[0] == approx(6 * 0.0229 * 1e3 / 4, rel=0.01)
    assert result.probe((0, 0, 0)).top[0] == approx(6 * 0.0513 * 1e3 / 4, rel=0.03)
    assert result.reactions["rim"].force[2] == approx(1000)


def test_two_materials_in_series_and_side_by_side():
    mesh = (
        bar()
        .with_elements("low", lambda x, y, z: z < 0)
        .with_elements("high", lambda x, y, z: z > 0)
    )
    sections = {"low": fea.Material(70e3, 0), "high": fea.Material(210e3, 0)}
    result = fea.Model(mesh, sections).fix("u0").displace("u1", x=1.0).solve()
    # No mean of 70 and 210 appears on the interface.
    assert result.probe((500, 0, 0), "low").von_mises == approx(70)
    assert result.probe((500, 0, 0), "high").von_mises == approx(210)
    assert set(np.round(result.von_mises, 6)) == {70, 210}
    assert result.averaged_stress("low").value == approx(70)
    assert result.reactions["u1"].force[0] == approx(280 * 1200)


def test_a_hanging_bar_stretches_under_its_weight():
    model = fea.Model(bar(), fea.Material(E, 0, 7.85e-9)).fix("u0").gravity((9810, 0, 0))
    result = model.solve()
    assert model.mass() == approx(7.85e-9 * 2.4e6)
    assert result.deflection().value == approx(7.85e-9 * 9810 * 1000**2 / (2 * E))
    assert result.reactions["u0"].force[0] == approx(-9810 * model.mass())


def test_a_varying_pressure_has_its_integral_and_its_centre():
    model = fea.Model(sheet(), fea.Plate(STEEL, 10)).fix("u0")
    reaction = model.pressure("all", lambda x, y, z: 1e-5 * x).solve().reactions["u0"]
    assert reaction.force[2] == approx(500)
    assert reaction.about((2000 / 3, 0, 0)).moment == approx([0, 0, 0], abs=1e-2)
