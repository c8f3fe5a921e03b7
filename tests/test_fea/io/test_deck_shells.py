"""The shells of decks: quadratic ones, offsets, edges and ties, against CalculiX and theory."""

import numpy as np
import pytest
from pytest import approx

import fea

import calculix
from helpers import STEEL, E

TYPES = {"quad4": "S4", "quad8": "S8R", "tri6": "S6", "hex20": "C3D20R"}


def part(name, kind, divisions, place, first=0, section=""):
    """A grid with the node sets NAMEU0 and so on, and the element sets of the same names."""
    mesh = fea.grid(kind, divisions, place)
    rows = [
        "*NODE, NSET=ALL",
        *(f"{first + n}, {x:.9f}, {y:.9f}, {z:.9f}" for n, (x, y, z) in enumerate(mesh.nodes, 1)),
        f"*ELEMENT, TYPE={TYPES[kind]}, ELSET={name}",
    ]
    for number, nodes in enumerate(mesh.cells[kind] + first + 1, first + 1):
        rows.append(
            f"{number}, " + "".join(f"{n},{chr(10) * (i == 9)}" for i, n in enumerate(nodes))[:-1]
        )
    for side in set(mesh.regions) - {"all"}:
        nodes = mesh.nodes_of(side)
        beside = np.flatnonzero(np.isin(mesh.cells[kind], nodes).sum(axis=1) > 1)
        rows += [f"*NSET, NSET={name}{side}", *map(str, nodes + first + 1)]
        rows += [f"*ELSET, ELSET={name}{side}", *map(str, beside + first + 1)]
    if kind == "hex20":
        return "\n".join([*rows, f"*SOLID SECTION, ELSET={name}, MATERIAL=M\n"])
    return "\n".join([*rows, f"*SHELL SECTION, ELSET={name}, MATERIAL=M{section}", "4.\n"])


@pytest.fixture
def solved(tmp_path):
    """The result of a deck whose part A is clamped at u = 0."""

    def solve(model, loads, ratio=0.3):
        text = f"*MATERIAL, NAME=M\n*ELASTIC\n{E}, {ratio}\n*DENSITY\n7.85e-9\n{model}"
        text += (
            f"*BOUNDARY\nAU0, 1, 6\n*STEP\n*STATIC\n{loads}\n*NODE PRINT, NSET=ALL\nU\n*END STEP\n"
        )
        (tmp_path / "a.inp").write_text(text)
        return fea.read_deck(tmp_path / "a.inp").solve()[0]

    return solve


def gap_to_calculix(result, folder):
    calculix.run(folder / "a.inp")
    return calculix.largest_gap(result, calculix.printed_displacements(folder / "a.dat"))


def flat(u, v):
    return 400 * u, 100 * v, 0 * u


def dished(u, v):
    return 400 * u, 200 * v, 60 * u**2 + 40 * (v - 0.3) ** 2


@pytest.mark.parametrize("kind", ["quad8", "tri6"])
@pytest.mark.parametrize("section", ["", ", OFFSET=0.5"])
@pytest.mark.parametrize("load", ["A, P, 0.01", "A, GRAV, 9810., 0.6, 0., 0.8"])
def test_a_curved_shell_is_calculixs(solved, tmp_path, kind, section, load):
    result = solved(part("A", kind, (24, 12), dished, section=section), f"*DLOAD\n{load}")
    assert gap_to_calculix(result, tmp_path) < 0.02


@pytest.mark.parametrize("kind", ["quad4", "quad8"])
@pytest.mark.parametrize(
    "load", ["*DLOAD\nAU1, EDNOR2, 20.", "*DSLOAD\nEND, P, 5.", "*DSLOAD\nTIP, EDNOR, 20."]
)
def test_an_edge_load_pushes_into_the_shell(solved, kind, load):
    edges = "*SURFACE, NAME=END\nAU1, S4\n*SURFACE, NAME=TIP\nAU1, E2\n"
    result = solved(part("A", kind, (8, 2), flat, section=", OFFSET=0.3") + edges, load, ratio=0)
    assert result.stress == approx(np.tile([-5, 0, 0, 0, 0, 0], (len(result.stress), 1)), abs=1e-6)


@pytest.mark.parametrize("load", ["AV1, EDNOR3, 20.", "A, P1, 0.01", "A, P2, 0.01"])
def test_calculix_reads_a_loads_label_alike(solved, tmp_path, load):
    result = solved(part("A", "quad8", (16, 4), flat), f"*DLOAD\n{load}")
    assert gap_to_calculix(result, tmp_path) < 0.02


def test_a_force_acts_at_the_middle_as_in_calculix_unless_the_deck_is_abaqus(solved, tmp_path):
    def pulled(offset):
        strip = part("A", "quad4", (20, 1), flat, section=f", OFFSET={offset}")
        return solved(strip, "*CLOAD\nAU1, 1, 500.", ratio=0)

    assert pulled("SPOS").peak_stress().value == approx(2.5 * (1 + 3))
    assert not fea.read_deck(tmp_path / "a.inp").notes
    assert pulled("0.5").peak_stress().value == approx(2.5)
    assert "Abaqus would" in fea.read_deck(tmp_path / "a.inp").notes[0]
    assert gap_to_calculix(pulled("0.5"), tmp_path) < 1e-4


def test_a_step_in_the_offset_bends_a_strip_as_in_calculix(solved, tmp_path):
    strip = part("A", "quad8", (20, 2), flat)
    strip += (
        "*ELSET, ELSET=B, GENERATE\n21, 40\n*SHELL SECTION, ELSET=B, MATERIAL=M, OFFSET=-0.5\n4.\n"
    )
    result = solved(strip, "*DLOAD\nAU1, EDNOR2, -10.", ratio=0)
    curvature = 10 * 2 / (E * 4**3 / 12)
    assert result.displacement[-1, 2] == approx(-curvature * 200 * 300, 1e-3)
    assert gap_to_calculix(result, tmp_path) < 0.02


def test_a_turn_of_one_node_gets_a_warning(solved, tmp_path):
    for turned, count in (("AU1", 0), ("15", 1)):
        solved(part("A", "quad4", (4, 2), flat), f"*BOUNDARY\n{turned}, 5, 5, 0.01")
        assert len(fea.read_deck(tmp_path / "a.inp").notes) == count


def tie(slave, master):
    return f"*SURFACE, NAME=S\n{slave}\n*SURFACE, NAME=T\n{master}\n*TIE, NAME=TIE\nS, T\n"


@pytest.mark.parametrize("kind", ["quad4", "quad8"])
def test_strips_tied_edge_to_edge_bend_as_one(solved, kind):
    model = part("A", kind, (10, 2), flat)
    model += part("B", kind, (10, 3), lambda u, v: (400 + 400 * u, 100 * v, 0), 1000)
    result = solved(model + tie("BU0, S6", "AU1, E2"), "*DLOAD\nB, P, 0.001", ratio=0)
    sag = 0.001 * (3 * 800**4 - 4 * 400**3 * 800 + 400**4) / (24 * E * 4**3 / 12)
    assert result.deflection().value == approx(sag, 5e-3)


@pytest.mark.parametrize("foot", [0, 2])
def test_a_web_tied_to_a_plate_bends_it(solved, foot):
    model = part("A", "quad8", (20, 2), flat)
    model += part("B", "quad8", (8, 3), lambda u, v: (200, 100 * v, foot + 100 * u), 1000)
    result = solved(model + tie("BU0, S6", "A, SPOS"), "*DLOAD\nB, P, 0.01", ratio=0)
    slope = 0.01 * 100 * (foot + 50) * 200 / (E * 4**3 / 12)
    assert np.abs(result.probe((400, 50, 0)).displacement[2]) == approx(slope * 300, 5e-3)


def test_a_doubler_tied_to_a_plate_makes_one_of_twice_the_thickness(solved):
    model = part("A", "quad8", (20, 2), flat)
    model += part("B", "quad8", (30, 3), lambda u, v: (400 * u, 100 * v, 4), 1000)
    result = solved(model + tie("B, SNEG", "A, SPOS"), "*DLOAD\nA, P, 0.01", ratio=0)
    assert result.deflection().value == approx(0.01 * 400**4 / (8 * E * 8**3 / 12), 5e-3)


def test_a_shell_tied_on_a_solid_bends_with_it(solved):
    model = part("A", "hex20", (20, 2, 1), lambda u, v, w: (400 * u, 100 * v, 8 * w - 10))
    model += part("B", "quad8", (30, 3), flat, 1000)
    result = solved(model + tie("B, SNEG", "A, S2"), "*BOUNDARY\nBU0, 5, 5\n*DLOAD\nB, P, 0.01", 0)
    assert result.deflection().value == approx(0.01 * 400**4 / (8 * E * 12**3 / 12), 0.01)


def test_a_shells_edge_tied_to_a_solid_is_clamped(solved):
    model = part("A", "hex20", (10, 2, 1), lambda u, v, w: (200 * u - 200, 100 * v, 4 * w - 2))
    model += part("B", "quad8", (10, 3), flat, 1000)
    result = solved(model + tie("BU0, S6", "AU1, S4"), "*DLOAD\nB, P, 0.001", ratio=0)
    sag = 0.001 * (3 * 600**4 - 4 * 200**3 * 600 + 200**4) / (24 * E * 4**3 / 12)
    assert result.deflection().value == approx(sag, 5e-3)


def test_shells_that_lie_apart_are_not_tied(solved):
    model = part("A", "quad4", (4, 2), flat)
    model += part("B", "quad4", (4, 2), lambda u, v: (400 * u, 100 * v, 30), 1000)
    with pytest.raises(fea.InputError, match="are 26 apart"):
        solved(model + tie("B, SNEG", "A, SPOS"), "")


def test_solve_writes_quadratic_shells_for_paraview(solved, command, tmp_path):
    import pyvista

    result = solved(part("A", "quad8", (4, 2), dished), "*DLOAD\nA, P, 0.01")
    assert command("solve", tmp_path / "a.inp", "--out", tmp_path)[0] == 0
    grid = pyvista.read(tmp_path / "a.vtu")
    assert grid.area * 4 * STEEL.density == approx(result.model.mass(), 0.01)
