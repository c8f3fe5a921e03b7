"""Users' STEP and IGES files."""

import math

import numpy as np
import pytest
from pytest import approx

import fea
import geometry
import rudderfea as rf
from geometry.cad import meshing
from geometry.cad.step import CadFile

from helpers import STEEL, gmsh_session, measure


@pytest.fixture
def drawn(tmp_path):
    def draw(name, build):
        with gmsh_session() as gmsh:
            build(gmsh.model.occ)
            gmsh.model.occ.synchronize()
            gmsh.write(str(tmp_path / name))
        return tmp_path / name

    return draw


def blade(occ):
    """A NACA 0020 of 4 m by 6 m, opened towards a tail of radius 5 mm."""
    x = (1 - np.cos(np.linspace(0, np.pi, 20))) / 2
    y = 4000 * (geometry.Naca(0.2).half_breadth(x) - 0.0021 * x) + 5 * x
    outline = [*zip(x[::-1], y[::-1], strict=True), *zip(x[1:], -y[1:], strict=True)]
    points = [occ.addPoint(4000 * along, across, 0) for along, across in outline]
    tail = occ.addCircleArc(points[-1], occ.addPoint(4005, 0, 0), points[0], center=False)
    section = occ.addPlaneSurface([occ.addCurveLoop([occ.addSpline(points), tail])])
    occ.extrude([(2, section)], 0, 0, 6000)


def test_a_fine_trailing_edge_does_not_refine_the_whole_blade(drawn):
    cad = CadFile(drawn("blade.step", blade))
    volume = 6000 * (4000**2 * (0.68508 * 0.2 - 0.0021) + 5 * 4000)
    assert cad.entities()[0].measure == approx(volume, rel=0.01)
    refined, plain = (cad.imported(300, refine_curves=choice) for choice in (True, False))
    assert refined.mesh.element_count < 3 * plain.mesh.element_count
    assert measure(refined.mesh) == approx(volume, rel=0.002)
    assert (refined.notes, "is turned off" in plain.notes[0]) == ((), True)


@pytest.mark.parametrize(("hollow", "fine"), [(True, True), (False, False)], ids=["groove", "bead"])
def test_a_groove_is_refined_and_a_bead_is_not(drawn, hollow, fine):
    def plate(occ):
        shapes = (
            [(3, occ.addBox(0, 0, 0, 100, 100, 30))],
            [(3, occ.addCylinder(50, 0, 30, 0, 100, 0, 2))],
        )
        (occ.cut if hollow else occ.fuse)(*shapes)

    cad = CadFile(drawn("plate.step", plate))
    refined, plain = (cad.imported(15, choice).mesh.element_count for choice in (True, False))
    assert (refined > 4 * plain) == fine


def test_too_many_grooves_get_a_coarser_mesh_and_a_note(drawn):
    def grooved(occ):
        grooves = [(3, occ.addCylinder(x, 0, 20, 0, 200, 0, 2)) for x in range(10, 100, 10)]
        occ.cut([(3, occ.addBox(0, 0, 0, 100, 200, 20))], grooves)

    imported = CadFile(drawn("grooved.step", grooved)).imported(10)
    assert sum(map(len, imported.mesh.boundary().values())) <= 20_000
    assert "would take too many elements" in imported.notes[0]


def test_regions_are_listed_without_a_mesh_and_are_those_of_the_mesh(drawn, command, monkeypatch):
    path = drawn(
        "two.step",
        lambda occ: [occ.addBox(0, 0, 0, 40, 40, 10), occ.addCylinder(20, 20, 10, 0, 0, 30, 8)],
    )
    mesh = geometry.read_step(path, 6)
    listed = {entity.name: entity.measure for entity in CadFile(path).entities()}
    assert listed == approx({name: measure(mesh, name) for name in mesh.regions}, rel=1e-3)
    monkeypatch.delattr(meshing, "meshed")
    status, table, _ = command("regions", path)
    assert (status, f"{16000 + 1920 * math.pi:.0f}" in table) == (0, True)


def test_a_surface_beside_a_solid_is_named(drawn):
    path = drawn(
        "fin.step", lambda occ: [occ.addBox(0, 0, 0, 9, 9, 9), occ.addRectangle(9, 0, 9, 5, 4)]
    )
    with pytest.warns(UserWarning, match=r"surfaces beside its solids \(1, of 20 mm²"):
        assert measure(geometry.read_step(path, 5)) == approx(729)


def test_faces_drawn_both_ways_take_a_pressure_on_one_side(drawn):
    def strip(occ):
        occ.addRectangle(0, 0, 0, 140, 20)
        occ.rotate([(2, occ.addRectangle(140, 0, 0, 60, 20))], 0, 10, 0, 1, 0, 0, math.pi)

    model = fea.Model(geometry.read_step(drawn("strip.step", strip), 10), fea.Plate(STEEL, 2))
    loads = model.pressure("face_1", 1).pressure("face_2", 1).load_cases["static"]
    assert loads[:, 2].sum() == approx(-4000)


def test_iges_faces_close_into_a_solid_unless_they_have_a_thickness(drawn, tmp_path):
    path = drawn("drum.igs", lambda occ: occ.addCylinder(0, 0, 0, 0, 0, 100, 20))
    assert measure(geometry.read_step(path, 15)) == approx(math.pi * 400 * 100, rel=1e-3)
    (tmp_path / "drum.toml").write_text(
        'format = 1\npart = { file = "drum.igs", material = "Grade A", thickness = 1 }\n'
        "supports = [{ z = 0 }]\nself_weight = true\nmesh = { size = 4, refine_curves = false }\n"
    )
    mass = rf.run_part(tmp_path / "drum.toml").values["fem.part.mass"]
    assert mass == approx(7.85e-6 * 2 * math.pi * 20 * 120, rel=0.005)
    path.write_text(path.read_text().replace(",2,2HMM,", ",1,2HIN,"))
    assert CadFile(path).entities()[0].measure == approx(math.pi * 400 * 100 * 25.4**3, rel=1e-3)
    path.write_text(path.read_text()[:-900])
    with pytest.raises(fea.InputError, match="cut short"):
        geometry.read_step(path)


def test_an_iges_cavity_is_not_filled(drawn):
    def hollow(occ):
        occ.cut([(3, occ.addBox(0, 0, 0, 9, 9, 9))], [(3, occ.addBox(2, 2, 2, 5, 5, 5))])

    with pytest.raises(fea.InputError, match="cavity"):
        geometry.read_step(drawn("hollow.igs", hollow))


@pytest.mark.parametrize(("name", "lost"), [("a.step", "ADVANCED_FACE"), ("a.igs", "110,")])
def test_a_file_that_has_lost_a_line_is_named_as_damaged(drawn, command, name, lost):
    path = drawn(name, lambda occ: occ.addBox(0, 0, 0, 9, 9, 9))
    assert not CadFile(path).left_out
    lines = path.read_text().splitlines(keepends=True)
    lines.remove([line for line in lines if lost in line][-1])
    path.write_text("".join(lines))
    assert "is damaged" in "".join(command("regions", path)[1:])
