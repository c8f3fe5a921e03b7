import numpy as np
import pytest
import pyvista
import shapely
from pytest import approx

import fea
from fea.stress import beam_section

from helpers import STEEL, E, G, bar, renamed

RECTANGLE = fea.Bar.rectangle(STEEL, 40, 60)


def test_a_skew_cantilever_in_every_direction(tmp_path):
    along = np.array([0.6, 0.8, 0])
    side, up = np.array([-0.8, 0.6, 0]), np.eye(3)[2]
    model = fea.Model(fea.grid("beam2", (3,), lambda u: np.outer(300 * along, u)), RECTANGLE).fix(
        "u0"
    )
    result = model.force("u1", 1000 * (along + side + up)).solve()
    expected = [
        300 / (E * 2400),
        *(300**3 / (3 * E * i) + 300 / (G * 2000) for i in (320e3, 720e3)),
    ]
    assert np.array([along, side, up]) @ result.displacement[-1] == approx(
        1000 * np.array(expected)
    )
    assert result.nominal_stress(along=along).value == approx(1000 / 2400 + 3e5 / 16e3 + 3e5 / 24e3)
    assert result.averaged_stress().value < result.peak_stress().value
    assert result.cut(150 * along, along).force == approx(1000 * (along + side + up))
    assert pyvista.read(result.to_vtk(tmp_path / "beam.vtu")).n_cells == 3
    assert result.plot().scene.values.max() == result.peak_stress().value


def test_a_rigid_motion_of_an_offset_beam_gives_no_stress():
    model = fea.Model(
        fea.grid("beam2", (2,), lambda u: (100 * u, 50 * u, 0)),
        RECTANGLE.placed(up=(0, 0, 1), offset=70),
    )
    assert (
        model.displace("u0", x=1, y=2, z=3, rx=0.1, ry=0.2, rz=0.3).solve().von_mises.max() < 1e-6
    )


@pytest.mark.parametrize(
    ("section", "outline", "torsion"),
    [
        (RECTANGLE, shapely.box(-20, -30, 20, 30), 0.005),
        (
            fea.Bar.tube(STEEL, 100, 10),
            shapely.Point(0, 0).buffer(50, 64) - shapely.Point(0, 0).buffer(40, 64),
            0.005,
        ),
        (
            fea.Bar.box(STEEL, 100, 150, 10),
            shapely.box(0, 0, 100, 150) - shapely.box(10, 10, 90, 140),
            0.06,
        ),
        (
            fea.Bar.tee(STEEL, 100, 10, 80, 12),
            shapely.box(-5, 0, 5, 100) | shapely.box(-40, 100, 40, 112),
            0.1,
        ),
    ],
)
def test_sections_against_their_outlines(section, outline, torsion):
    """The thin-walled torsion formulas leave out the corners."""
    exact = beam_section.solid(outline)
    assert (section.area, *section.second_moments) == approx(
        (exact.area, *np.diag(exact.second_moments)), rel=1e-3
    )
    assert section.torsion_constant == approx(exact.torsion_constant, rel=torsion)


def test_a_beam_continues_a_solid():
    mesh = bar(length=500) + renamed(fea.grid("beam2", (2,), lambda u: (500 + 500 * u, 0, 0)), "b.")
    model = fea.Model(mesh, {"all": STEEL, "b.all": RECTANGLE}).support("u0").couple("b.u0", "u1")
    tip = model.force("b.u1", (0, 0, 1000)).solve().displacement[-1, 2]
    assert tip == approx(1e12 / (3 * E * 720e3) + 1e6 / (G * 2000), rel=0.002)
