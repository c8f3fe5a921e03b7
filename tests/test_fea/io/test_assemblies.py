"""Abaqus's parts and instances, as a mesh and as a deck to solve."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import fea
from fea.io.meshes import imported_mesh

from helpers import measure

# Two cubes of side 1 along x. The second instance is moved by 5 in y, and then turned to stand up.
DECK = """*Part, name=Bar
*Node
1, 0, 0, 0
2, 0, 1, 0
3, 0, 1, 1
4, 0, 0, 1
*Node
5, 1, 0, 0
6, 1, 1, 0
7, 1, 1, 1
8, 1, 0, 1
9, 2, 0, 0
10, 2, 1, 0
11, 2, 1, 1
12, 2, 0, 1
*Element, type=C3D8
1, 1, 2, 3, 4, 5, 6, 7, 8
** a comment within the block
2, 5, 6, 7, 8, 9, 10, 11, 12
*Elset, elset=Body
1
*Elset, elset=BODY
2
*Nset, nset=Root, generate
1, 4
*Solid Section, elset=Body, material=M
,
*End Part
*Assembly, name=A
*Instance, name=Flat, part=Bar
*End Instance
*Instance, name="Up right", part=Bar
0, 5, 0
10, 0, 0, 10, 1, 0, -90
*End Instance
*Nset, nset=Tips, instance=Flat, generate
9, 12
*Nset, nset=Tips
"Up right".9, "Up right".10
*Elset, elset=_End, internal, instance="Up right"
2
*Surface, type=ELEMENT, name=End
_End, S2
*End Assembly
*Material, name=M
*Elastic
1000, 0
*Step
*Static
*Boundary
Flat.Root, ENCASTRE
"Up right".Root, ENCASTRE
*Dsload
End, P, -10
*End Step
"""


@pytest.fixture
def deck(tmp_path):
    def write(old="", new=""):
        assert old in DECK
        (tmp_path / "deck.inp").write_text(DECK.replace(old, new))
        return tmp_path / "deck.inp"

    return write


def test_each_instance_stands_at_its_place_with_its_sets(deck):
    mesh = fea.read_mesh(deck())
    upright = mesh.nodes[mesh.nodes_of("Up right")]
    assert [*upright.min(axis=0), *upright.max(axis=0)] == approx([9, 5, -10, 10, 6, -8])
    names = "all", "Body", "Flat.Body", "End"
    assert [measure(mesh, name) for name in names] == approx([4, 4, 2, 1])
    assert mesh.node_ids[mesh.nodes_of("Tips")].tolist() == [9, 10, 11, 12, 109, 110]
    assert mesh.nodes[mesh.nodes_of("End"), 2] == approx(-8)


def test_an_assembly_is_solved(deck):
    (result,) = fea.read_deck(deck()).solve()
    assert result.probe((9.5, 5.5, -8)).displacement == approx([0, 0, 0.02], abs=1e-9)
    assert result.probe((2, 0.5, 0.5)).displacement == approx(np.zeros(3), abs=1e-12)


def test_whatever_is_not_in_the_mesh_is_named(deck):
    more = "*Node\n1, 0, 0, 9\n*Element, type=MASS, elset=Weight\n1, 1\n*Tie, name=T\nA, B\n"
    assert "1 × MASS and 1 × *TIE" in imported_mesh(deck("*End Assembly", more)).left_out[0]
    skin = (
        "*Element, type=S4R, elset=Skin\n3, 1, 2, 3, 4\n*Element, type=B31\n4, 1, 5, 9\n*End Part"
    )
    assert "2 × S4R and 2 × B31 (in Flat" in imported_mesh(deck("*End Part", skin)).left_out[0]
    assert "too stiff in bending" in imported_mesh(deck("C3D8", "C3D8I")).notes[0]
    spare = imported_mesh(deck("*Assembly", "*Part, name=Spare\n*End Part\n*Assembly"))
    assert "No *INSTANCE places SPARE" in spare.notes[0]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Flat, part=Bar", "Flat, part=Bat", 'line 30: .*Did you mean "BAR"'),
        ("instance=Flat", "instance=Flap", "unknown instance"),
        ("*End Part\n", "", r"\*PART has no \*END PART"),
        ("10, 1, 0, -90", "10, 0, 0, -90", "two points of the axis are the same"),
        ("10, 11, 12\n*Elset", "10, 11, 13\n*Elset", "node 13, which is not defined"),
        ("*Node\n5", "*System\n1, 0, 0\n*Node\n5", r"\*SYSTEM is not supported"),
        ("*End Part", "*Ncopy, old set=Root\n*End Part", r"\*NCOPY makes or moves"),
    ],
)
def test_a_wrong_assembly_is_refused(deck, old, new, words):
    with pytest.raises(fea.InputError, match=words):
        fea.read_mesh(deck(old, new))


@settings(max_examples=300)
@given(st.integers(0, len(DECK)), st.integers(0, 14), st.text('*,=.-09ES \n"', max_size=4))
def test_a_damaged_assembly_is_read_or_refused(tmp_path_factory, start, length, noise):
    path = tmp_path_factory.getbasetemp() / "assembly.inp"
    path.write_text(DECK[:start] + noise + DECK[start + length :])
    try:
        assert imported_mesh(path).mesh.element_count
    except fea.InputError as error:
        assert "assembly.inp" in str(error)
