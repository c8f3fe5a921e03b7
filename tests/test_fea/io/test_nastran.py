import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import fea
from fea.io.meshes import imported_mesh

from helpers import measure

# A square of side 20 in a triangle's company, with each way to write an entry.
BULK = """SOL 101
CEND
TITLE = GRID 9, a title
BEGIN BULK
$ a comment, with a comma
PSHELL  7       1       2.
GRID    1               0.      0.      0.
GRID*   2                               2.+1            0.              *G2
grid,3,,2.D1,20.,0. $ free field
*G2     0.
GRID\t4\t\t0.\t.2E2
GRID*,5,,40.,0.
*,0.
CQUAD4  1       7       1       2       3       4       30.
CTRIA3,2,8,2,5,3
ENDDATA
CTRIA3,3,8,1,2,99
"""


@pytest.fixture
def write(tmp_path):
    def save(text, name="model.bdf"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


@pytest.mark.parametrize("name", ["model.bdf", "MODEL.DAT", "model.nas"])
def test_small_large_and_free_fields(write, name):
    mesh = fea.read_mesh(write(BULK, name))
    assert [measure(mesh, f"property_{number}") for number in (7, 8)] == approx([400, 200])


def test_included_files(write):
    start, end = BULK.index("GRID    1"), BULK.index("CQUAD4")
    write(BULK[start:end] + "ENDDATA\n", "mesh/grid points.blk")
    write("include 'grid poi\n   nts.blk'", "mesh/all.inc")
    main = BULK[:start] + "INCLUDE 'mesh\\all.inc'\n" + BULK[end:]
    assert measure(fea.read_mesh(write(main))) == approx(600)


@pytest.mark.parametrize(
    ("entries", "place"),
    [
        # The origin is at x = 100, and the system's x runs along y.
        ("CORD2R,1,,100.,0.,0.,100.,0.,1.,+A\n+A,100.,1.,0.\nGRID,5,1,3.,4.,5.", (96, 3, 5)),
        ("CORD2C,1,,0.,0.,7.,0.,0.,8.\n,1.,0.,7.\nGRID,5,1,50.,30.,1.", (25 * 3**0.5, 25, 8)),
        ("CORD2S,1,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nGRID,5,1,50.,30.,90.", (0, 25, 25 * 3**0.5)),
        # z runs from grid 2 to 3, which is along y, and x towards grid 1.
        ("CORD1R,1,2,3,1\nGRID,5,1,3.,4.,5.", (17, 5, 4)),
        (
            "CORD2R,2,1,1.,0.,0.,1.,0.,1.\n,2.,0.,0.\nCORD1R,1,2,3,1\nGRID,5,2,3.,4.,5.",
            (16, 5, 4),
        ),
    ],
)
def test_coordinate_systems(write, entries, place):
    mesh = fea.read_mesh(write(BULK.replace("GRID*,5,,40.,0.\n*,0.", entries)))
    assert mesh.nodes[mesh.node_ids == 5][0] == approx(place, abs=1e-9)


def test_the_default_system_moves_every_grid(write):
    system = "GRDSET,,1\nCORD2R,1,0,0.,0.,9.,0.,0.,10.\n,1.,0.,9.\nENDDATA"
    assert fea.read_mesh(write(BULK.replace("ENDDATA", system))).nodes[:, 2] == approx(9)


def test_solids_may_run_either_way_round(write):
    places = np.vstack([np.zeros(3), np.eye(3), -np.eye(3)[2]])
    grids = "".join(f"GRID,{n},,{x},{y},{z}\n" for n, (x, y, z) in enumerate(places, 1))
    mesh = fea.read_mesh(write(grids + "CTETRA,1,1,1,2,3,4\nCTETRA,2,1,1,2,3,5\n"))
    assert (measure(mesh), mesh.quality.min() > 0) == (approx(1 / 3), True)


def test_what_is_not_used_is_named(write):
    more = BULK.replace("30.", "30.     1.").replace(
        "ENDDATA", "RBE2,9,1,123,2\nCROD,4,1,1,3\nENDDATA"
    )
    imported = imported_mesh(write(more))
    assert "1 × RBE2 and 1 × CROD" in imported.left_out[0]
    assert "offset of 1 of the shells" in imported.notes[-1]
    doubler = imported_mesh(write(BULK.replace("ENDDATA", "CTRIA3,5,7,2,5,3\nENDDATA")))
    assert "same nodes as others (1)" in doubler.left_out[0]
    assert "no ENDDATA" in imported_mesh(write(BULK.partition("CTRIA3")[0])).notes[0]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2,5,3", "2,6,3", "line 15: CTRIA3 uses GRID 6"),
        ("grid,3,,", "grid,3,4,", "line 9: GRID uses coordinate system 4"),
        ("2.D1", "2.x1", 'line 9: GRID has "2.X1" where a number'),
        ("CTRIA3,2", "GRID,1,,0.,0.,1.\nCTRIA3,2", "1 is defined twice"),
        ("CTRIA3,2", "=,*1,=,*1,*1,*1,*1\nCTRIA3,2", "is repeated by ="),
        ("CTRIA3,2,8,2,5,3", "CTRIA6,2,8,2,5,3,1", "only some of its mid-side nodes"),
        ("CTRIA3,2,8,2,5,3", "CTRIA3 2 8 2 5 3", "runs into its data"),
        ("ENDDATA", "BEGIN SUPER=1\nENDDATA", "superelement"),
        ("ENDDATA", "INCLUDE 'model.bdf'", "already being read"),
    ],
)
def test_wrong_bulk_data_is_refused_by_its_line(write, old, new, words):
    with pytest.raises(fea.InputError, match=words):
        fea.read_mesh(write(BULK.replace(old, new)))


@settings(max_examples=300)
@given(st.integers(0, len(BULK)), st.integers(0, 14), st.text("*,=.-+09E$ \n\t'", max_size=4))
def test_damaged_bulk_data_is_read_or_refused(tmp_path_factory, start, length, noise):
    path = tmp_path_factory.getbasetemp() / "damaged.bdf"
    path.write_text(BULK[:start] + noise + BULK[start + length :])
    try:
        assert imported_mesh(path).mesh.element_count
    except fea.InputError as error:
        assert "damaged.bdf" in str(error)
