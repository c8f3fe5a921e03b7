import errno

import meshio
import numpy as np
import pytest
import pyvista
from pytest import approx

import fea
from fea.base.files import write_files

from helpers import SHELLS, SOLIDS, STEEL, bar, sheet


@pytest.mark.parametrize("kind", SOLIDS + SHELLS)
def test_both_readers_see_the_mesh_and_the_stress(kind, tmp_path):
    if kind in SOLIDS:
        model, size, measure = fea.Model(bar(kind), STEEL), 2.4e6, "Volume"
    else:
        model, size, measure = fea.Model(sheet(kind), fea.Plate(STEEL, 24)), 1e5, "Area"
    result = model.support("u0").force("u1", (24_000, 0, 0)).solve()
    path = result.to_vtk(tmp_path / "new folder" / "pull.vtu")

    grid = pyvista.read(path)
    assert grid.compute_cell_sizes()[measure].sum() == approx(size)
    assert grid["stress"] == approx(np.tile([10, 0, 0, 0, 0, 0], (grid.n_points, 1)), abs=1e-6)
    stress = grid.GetPointData().GetArray("stress")
    assert [stress.GetComponentName(i) for i in range(6)] == ["XX", "YY", "ZZ", "XY", "YZ", "XZ"]
    assert (grid.active_scalars_name, grid.active_vectors_name) == ("von_mises", "displacement")

    other = meshio.read(path)
    written = other.cells[0].data
    if kind.startswith("wedge"):
        written = np.array([list(dict.fromkeys(brick)) for brick in written])
    assert np.array_equal(written, result.mesh.cells[kind])
    assert np.array_equal(other.point_data["displacement"], result.displacement)
    assert other.point_data["von_mises"] == approx(10)


@pytest.mark.parametrize(
    "fault", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()]
)
def test_a_full_disk_or_ctrl_c_leaves_no_half_file(fault, tmp_path, monkeypatch):
    def half_written(path, content):
        path.write_text("half")
        raise fault

    (tmp_path / "results").write_text("earlier")
    monkeypatch.setattr(type(tmp_path), "write_bytes", half_written)
    with pytest.raises((fea.InputError, KeyboardInterrupt)):
        write_files({tmp_path / "results": b"new"})
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_a_failed_write_leaves_the_earlier_files_whole(tmp_path):
    first = tmp_path / "first"
    first.write_text("earlier")
    with pytest.raises(fea.InputError, match="cannot be written"):
        write_files({first: b"new", tmp_path / ("x" * 250): b"its draft's name is too long"})
    assert list(tmp_path.iterdir()) == [first]
    assert first.read_text() == "earlier"
