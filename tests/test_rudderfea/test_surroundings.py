"""Other code in the same process and the same folder."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import gmsh
import pytest

import geometry


@pytest.mark.parametrize("name", ["geometry", "loads"])
def test_a_users_module_that_shadows_ours_is_named(name, tmp_path):
    (tmp_path / f"{name}.py").write_text("")
    run = subprocess.run(
        [sys.executable, "-c", "import rudderfea"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        env=os.environ | {"PYTHONSAFEPATH": ""},
    )
    assert f"{name}.py hides" in run.stderr.splitlines()[-1]


def test_threads_solve_while_the_user_has_gmsh_open():
    def stretch(thickness):
        model = geometry.Flange(length=100, width=100, thickness=thickness).model(40)
        mass = model.mass()
        return (
            model.support("flange.face")
            .gravity((0, 0, 1 / mass))
            .solve()
            .reactions["flange.face"]
            .force[2]
        )

    gmsh.initialize(interruptible=False)
    try:
        gmsh.model.add("the user's")
        with ThreadPoolExecutor(3) as pool:
            assert list(pool.map(stretch, (20, 25, 30))) == pytest.approx([-1] * 3)
        assert gmsh.model.getCurrent() == "the user's"
    finally:
        gmsh.finalize()
