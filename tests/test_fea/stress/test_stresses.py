"""Nominal, averaged and peak stress."""

import numpy as np
import pytest
import shapely
from pytest import approx

import fea
from fea.stress import beam_section

from helpers import STEEL, bar, sheet

BENT_SHEET = fea.Model(sheet("quad4", (40, 40), 400, 400), fea.Plate(STEEL, 10)).support("u0")


def test_the_three_stresses_of_a_sheet_bent_in_its_plane():
    result = BENT_SHEET.moment("u1", (0, 0, 100 * 10 * 400**2 / 6)).solve()
    assert result.peak_stress().value == approx(100, rel=0.01)
    assert result.nominal_stress(along=(1, 0, 0)).value == approx(100, rel=1e-3)
    # On an edge the window is half a disc of 2500 mm², with its centroid 4r/3π inside.
    depth = 4 * np.sqrt(5000 / np.pi) / (3 * np.pi)
    averaged = result.averaged_stress()
    assert averaged.value == approx(100 * (1 - depth / 200), rel=0.01)
    assert abs(averaged.location[1]) > 190


def test_the_window_in_a_solid_is_half_a_ball():
    model = fea.Model(bar("hex20", (4, 4, 4), 200, 200, 200), STEEL).support("u0")
    result = model.moment("u1", (0, 100 * 200**3 / 6, 0)).solve()
    radius = (1.5 * 50**3 / np.pi) ** (1 / 3)
    assert result.averaged_stress().value == approx(100 - 3 / 8 * radius, rel=0.02)
    assert result.linearised_stress((100, 0, -100), (100, 0, 100)).value == approx(100)


def test_only_the_peak_grows_at_a_point_load():
    stresses = []
    for count in (20, 40, 80):
        mesh = sheet("quad4", (count, count), 400, 400)
        mesh = mesh.with_nodes("point", lambda x, y, z: np.hypot(x - 200, y) < 1e-6)
        result = (
            fea.Model(mesh, fea.Plate(STEEL, 10)).support("u0").force("point", (1e5, 0, 0)).solve()
        )
        stresses.append((result.peak_stress().value, result.averaged_stress().value))
    assert stresses[2][0] > 1.8 * stresses[1][0] > 3.2 * stresses[0][0]
    first, second = np.diff([averaged for _, averaged in stresses])
    assert abs(second) < 0.7 * abs(first)


def test_stress_is_not_averaged_across_a_change_of_thickness():
    mesh = (
        sheet()
        .with_elements("thick", lambda x, y, z: x < 500)
        .with_elements("thin", lambda x, y, z: x > 500)
    )
    material = fea.Material(2e5, 0)
    model = fea.Model(mesh, {"thick": fea.Plate(material, 20), "thin": fea.Plate(material, 10)})
    result = model.fix("u0").force("u1", (1e5, 0, 0)).solve()
    for region, stress in (("thick", 50), ("thin", 100)):
        assert result.peak_stress(region).value == approx(stress)
        assert result.averaged_stress(region).value == approx(stress)


def test_stress_is_not_averaged_round_a_fold():
    def angle(u, v):
        return 100 * u, 100 * np.minimum(2 * v, 1), 100 * np.maximum(2 * v - 1, 0)

    mesh = fea.grid("quad4", (2, 4), angle).with_nodes("flat", lambda x, y, z: z < 1e-9)
    mesh = mesh.with_nodes("upright", lambda x, y, z: z > 1e-9)
    model = fea.Model(mesh, fea.Plate(fea.Material(1e5, 0), 1))
    strained = model.displace("all", x=0, y=lambda x, y, z: 1e-3 * y, z=0, rx=0, ry=0, rz=0)
    assert set(np.round(strained.solve().von_mises, 6)) == {0, 100}


@pytest.mark.parametrize("kind", ["tet10", "hex20"])
def test_a_section_can_be_cut_at_any_fraction_of_an_element(kind):
    result = (
        fea.Model(bar(kind, (3, 2, 2), start=0.1), STEEL)
        .support("u0")
        .moment("u1", (0, 24e3, 0))
        .solve()
    )
    for station in 0.1 + np.arange(37) * 1000 / 36:
        assert result.nominal_stress(along=(1, 0, 0), stations=[station]).value == approx(
            1, rel=1e-6
        )


def test_a_thin_tube_has_bredts_torsion_and_twice_the_mean_shear():
    angles = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    walls = np.column_stack([np.arange(200), np.roll(np.arange(200), -1)])
    points = 100 * np.column_stack([np.cos(angles), np.sin(angles)]) + (30, 0)
    tube = beam_section.thin_walled(points, walls, np.full(200, 2.0))
    assert tube.torsion_constant == approx(2 * np.pi * 100**3 * 2, rel=1e-3)
    through_centre = tube.stresses(np.array([0, 1000, 0]), np.array([0, 0, 30_000]))[1]
    assert through_centre.max() == approx(2 * 1000 / tube.area, rel=1e-3)
    twisted = tube.stresses(np.zeros(3), np.array([0, 0, 1e6]))[1]
    assert twisted == approx(1e6 / (2 * np.pi * 100**2 * 2), rel=1e-3)


@pytest.mark.parametrize(
    ("outline", "constant", "modulus"),
    [
        (shapely.box(0, 0, 10, 10), 0.1406e4, 0.208e3),
        (shapely.box(0, 0, 40, 10), 0.281 * 4e4, 0.282 * 4e3),
        (
            shapely.Point(5, 5).buffer(10, 64) - shapely.Point(5, 5).buffer(6, 64),
            np.pi / 2 * 8704,
            np.pi / 2 * 870.4,
        ),
    ],
)
def test_saint_venant_torsion(outline, constant, modulus):
    section = beam_section.solid(outline)
    assert section.torsion_constant == approx(constant, rel=0.005)
    assert section.stresses(np.zeros(3), np.eye(3)[2])[1].max() == approx(1 / modulus, rel=0.01)
