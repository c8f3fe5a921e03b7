"""Meshes in each format, as gmsh writes them."""

import math

import meshio
import numpy as np
import pytest
from pytest import approx

import fea
from fea.io.meshes import imported_mesh

from helpers import STEEL, E, bar, gmsh_session, measure

SUFFIXES = [".msh", ".msh2", ".inp", ".bdf", ".unv", ".med"]


def written(gmsh, folder, suffix):
    gmsh.option.setNumber("Mesh.BdfFieldFormat", 2)
    gmsh.option.setNumber("Mesh.SaveElementTagType", 2)
    gmsh.write(str(path := folder / f"part{suffix}"))
    return path.replace(path.with_suffix(".msh")) if suffix == ".msh2" else path


def sector(gmsh, dimension, bricks):
    """A quarter of a ring from radius 40 to 50, and 10 high, in curved elements."""
    geo = gmsh.model.geo
    line = geo.addLine(geo.addPoint(40, 0, 0), geo.addPoint(50, 0, 0))
    geo.mesh.setTransfiniteCurve(line, 3)
    *_, face = geo.revolve([(1, line)], 0, 0, 0, 0, 0, 1, math.pi / 2, [6], recombine=bricks)[:2]
    side, body = (1, line), face
    if dimension == 3:
        side, body = face, geo.extrude([face], 0, 0, 10, [2], recombine=bricks)[1]
    geo.synchronize()
    gmsh.model.addPhysicalGroup(side[0], [side[1]], 1, "held")
    gmsh.model.addPhysicalGroup(dimension, [body[1]], 2, "steel")
    gmsh.model.mesh.generate(dimension)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("bricks", [False, True], ids=["tet10", "hex20"])
def test_curved_solids_keep_their_shape_and_groups(tmp_path, suffix, bricks):
    with gmsh_session() as gmsh:
        sector(gmsh, 3, bricks)
        gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 1)
        gmsh.model.mesh.setOrder(2)
        imported = imported_mesh(written(gmsh, tmp_path, suffix))
    held, steel = ("property_1", "property_2") if suffix == ".bdf" else ("held", "steel")
    assert measure(imported.mesh, steel) == approx(10 * math.pi / 4 * 900, rel=1e-3)
    assert measure(imported.mesh, held) == approx(math.pi / 4 * 900, rel=1e-3)
    assert imported.mesh.quality.min() > 0.2
    assert not imported.left_out


def test_a_file_with_every_entity_and_27_node_bricks(tmp_path):
    with gmsh_session() as gmsh:
        sector(gmsh, 3, True)
        gmsh.model.mesh.setOrder(2)
        gmsh.option.setNumber("Mesh.SaveAll", 1)
        imported = imported_mesh(written(gmsh, tmp_path, ".msh"))
    assert set(imported.mesh.regions) == {"all", "held", "steel"}
    assert measure(imported.mesh) == approx(10 * math.pi / 4 * 900, rel=1e-3)
    assert (imported.left_out, "27 nodes" in imported.notes[0]) == ((), True)


@pytest.mark.parametrize("suffix", [".msh", ".inp"])
@pytest.mark.parametrize(("bricks", "complete"), [(False, 1), (True, 0), (True, 1)])
def test_second_order_shells_keep_their_curved_edges(tmp_path, suffix, bricks, complete):
    with gmsh_session() as gmsh:
        sector(gmsh, 2, bricks)
        gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 1 - complete)
        gmsh.model.mesh.setOrder(2)
        mesh = fea.read_mesh(written(gmsh, tmp_path, suffix))
    # Twelve chords of the arcs, where the corners alone would give six.
    assert measure(mesh, "steel") == approx(900 * 6 * math.sin(math.pi / 24), rel=1e-4)
    assert len(mesh.nodes_of("held")) == 5
    result = fea.Model(mesh, fea.Plate(STEEL, 1)).fix("held").pressure("all", 1e-3).solve()
    assert abs(result.reactions["held"].force[2]) == approx(1e-3 * measure(mesh))


def test_version_2_gives_each_element_its_own_group(tmp_path):
    (tmp_path / "two.msh").write_text(
        '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 7 "left"\n$EndPhysicalNames\n'
        "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n9 3 1 0\n$EndNodes\n"
        "$Elements\n3\n1 2 2 7 1 1 2 3\n2 2 2 8 1 2 9 3\n3 2 2 8 1 1 2 3\n$EndElements\n"
    )
    mesh = fea.read_mesh(tmp_path / "two.msh")
    assert [measure(mesh, name) for name in ("all", "left", "group_2d_8")] == approx([2, 0.5, 2])


def test_a_universal_files_groups_of_nodes_are_kept(tmp_path):
    with gmsh_session() as gmsh:
        sector(gmsh, 3, True)
        path = written(gmsh, tmp_path, ".unv")
    members = [f"{7:10}{node:10}{0:10}{0:10}" for node in (1, 2, 3)]
    group = f"{9:10}{f'{0:10}' * 6}{3:10}\nPINS\n{members[0]}{members[1]}\n{members[2]}\n"
    path.write_text(f"{path.read_text()}    -1\n  2467\n{group}    -1\n")
    mesh = fea.read_mesh(path)
    assert mesh.node_ids[mesh.nodes_of("PINS")].tolist() == [1, 2, 3]


def test_a_fin_beside_a_solid_is_named(tmp_path):
    mesh = bar("hex8", (2, 1, 1))
    points = np.vstack([mesh.nodes, (0, 0, 99)])
    cells = [("hexahedron", mesh.cells["hex8"]), ("triangle", [[0, 1, len(mesh.nodes)]])]
    meshio.write(tmp_path / "fin.vtu", meshio.Mesh(points, cells))
    with pytest.warns(UserWarning, match="1 × triangle beside its solids"):
        assert measure(fea.read_mesh(tmp_path / "fin.vtu")) == approx(1000 * 40 * 60)


def test_solids_that_are_all_left_handed_are_read(tmp_path):
    mesh = bar("tet10", (4, 1, 1))
    mirrored = meshio.Mesh(mesh.nodes * (1, -1, 1), [("tetra10", mesh.cells["tet10"])])
    meshio.write(tmp_path / "bar.vtk", mirrored)
    mesh = fea.read_mesh(tmp_path / "bar.vtk").with_boundary("root", lambda x, y, z: x < 1)
    mesh = mesh.with_boundary("tip", lambda x, y, z: x > 999)
    result = fea.Model(mesh, STEEL).support("root").pressure("tip", -10).solve()
    assert result.probe((1000, 0, 0)).displacement[0] == approx(1e4 / E)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.msh", b'(0 "Fluent")\n(2 3)', "ANSYS Fluent"),
        ("a.msh", b"Point(1) = {0, 0, 0};\n$EndNodes", "does not begin as a gmsh file"),
        ("a.med", b"text", "does not begin as a MED file"),
        ("a.med", b"\x89HDF\r\n", "MED data is damaged"),
        ("a.fem", b"IDENT     1.00000000E+00", "Sesam"),
        ("a.k", b"$ title\n*KEYWORD\n", "LS-DYNA"),
        ("a.dat", b"1.0 0.0\n0.5 0.1\n", "neither Nastran"),
        ("a.bdf", b"SOL 101\nCEND\n", "no GRID"),
        ("a.vtu", b"<VTKFile", "not a whole vtu file"),
        ("a.sldprt", b"binary", "not the suffix of a known format"),
    ],
)
def test_a_refusal_gives_the_cause_and_the_formats(tmp_path, command, name, content, words):
    (tmp_path / name).write_bytes(content)
    status, _, error = command("regions", tmp_path / name)
    assert (status, words in error, "Nastran (.bdf" in error) == (2, True, True)
    assert "cut short" not in error


@pytest.mark.parametrize("suffix", [".msh", ".msh2", ".unv"])
def test_only_a_file_that_is_cut_short_is_told_so(tmp_path, suffix):
    with gmsh_session() as gmsh:
        sector(gmsh, 3, True)
        path = written(gmsh, tmp_path, suffix)
    path.write_bytes(path.read_bytes()[:-300])
    with pytest.raises(fea.InputError, match="cut short"):
        fea.read_mesh(path)


@pytest.mark.parametrize("suffix", [".msh", ".inp", ".bdf", ".unv"])
def test_wedges_are_refused_by_name(tmp_path, suffix):
    with gmsh_session() as gmsh:
        face = gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
        gmsh.model.occ.extrude([(2, face)], 0, 0, 1, [1], recombine=True)
        gmsh.model.occ.synchronize()
        gmsh.model.mesh.generate(3)
        path = written(gmsh, tmp_path, suffix)
    with pytest.raises(fea.InputError, match=r"(Prism 6|C3D6|CPENTA).*tetrahedra, hexahedra"):
        fea.read_mesh(path)
