"""An output folder holds one consistent set."""

import errno
import json
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import pyvista

import fea
import rudderfea as rf
from fea.base import files
from rudderfea import study as studies

from helpers import STEEL, bar


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }


@pytest.fixture
def checked(side):
    return [rf.check(side.replace({"blade.plating": plating})) for plating in (8, 12)]


@pytest.mark.parametrize("name", ["results.json", "checks.csv"])
def test_a_file_that_is_open_elsewhere_leaves_the_old_set_whole(
    coarse_study, checked, tmp_path, monkeypatch, request, name
):
    coarse_study("tuna-seiner-side").save(tmp_path, report=False)
    before, replace = contents(tmp_path), Path.replace

    def as_on_windows(draft, target):
        if target.name == name:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(draft, target)

    if sys.platform == "win32":
        request.addfinalizer((tmp_path / name).open("rb").close)
    else:
        monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(rf.InputError, match=f"If {name} is open in another program"):
        checked[0].save(tmp_path, report=False)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("listed", [True, False], ids=["listed", "from a release without the list"])
def test_a_rerun_removes_our_stale_files_and_nothing_else(coarse_study, checked, tmp_path, listed):
    coarse_study("tuna-seiner-side").save(tmp_path, report=False, deck=True)
    document = json.loads((tmp_path / "results.json").read_text())
    if not listed:
        (tmp_path / "rudder.pvd").unlink()
        del document["files"]
    (tmp_path / "results.json").write_text(json.dumps(document))
    theirs = {"notes.txt": b"mine", "parts/mine.vtu": b"mine", "report.html": b"<p>mine"}
    theirs["copy.inp"] = (tmp_path / "ahead.inp").read_bytes()
    theirs["astern.inp"] = b"** edited\n" + (tmp_path / "astern.inp").read_bytes()[100:]
    for name, content in theirs.items():
        (tmp_path / name).write_bytes(content)
    checked[0].save(tmp_path, report=False)
    assert contents(tmp_path).keys() == {"results.json", "checks.csv", "parts.csv", *theirs}


def test_a_stale_report_goes(checked, tmp_path):
    checked[0].save(tmp_path)
    assert (tmp_path / "report.html").exists()
    checked[1].save(tmp_path, report=False)
    assert contents(tmp_path).keys() == {"results.json", "checks.csv", "parts.csv"}


def test_a_deck_does_not_overwrite_a_study(checked, tmp_path, command):
    model = fea.Model(bar("hex8", (2, 1, 1)), {"all": STEEL}).fix("u0").force("u1", (1, 0, 0))
    checked[0].save(tmp_path / "out", report=False)
    before = contents(tmp_path / "out")
    status, _, error = command(
        "solve", model.to_deck(tmp_path / "a.inp"), "--out", tmp_path / "out"
    )
    assert (status, "results of a study" in error, contents(tmp_path / "out")) == (2, True, before)
    for name in ("a.inp", "b.inp"):
        assert command("solve", model.to_deck(tmp_path / name), "--out", tmp_path / "decks")[0] == 0
    assert contents(tmp_path / "decks").keys() == {"results.json", "a.vtu", "b.vtu"}


def test_two_runs_into_one_folder_do_not_mix(checked, tmp_path, monkeypatch):
    """The first is held up between its two files, for as long as the second needs for both."""
    replace, halfway, overtaken = Path.replace, threading.Event(), threading.Event()

    def held_up(draft, target):
        if target.name == "checks.csv" and not halfway.is_set():
            halfway.set()
            overtaken.wait(1)
        return replace(draft, target)

    checked[1].save(tmp_path / "alone", report=False)
    monkeypatch.setattr(Path, "replace", held_up)
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(checked[0].save, tmp_path / "both", report=False)
        assert halfway.wait(30)
        checked[1].save(tmp_path / "both", report=False)
        overtaken.set()
        first.result()
    assert contents(tmp_path / "both") == contents(tmp_path / "alone")


def test_an_unwritable_folder_is_found_before_the_solve(tmp_path, command, monkeypatch):
    def refused(path, content):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))

    monkeypatch.setattr(Path, "write_bytes", refused)
    monkeypatch.delattr(studies, "run")
    status, _, error = command("run", "tuna-seiner-side", "--out", tmp_path)
    assert (status, "Choose a folder that you may write to" in error) == (2, True)


def test_an_interrupt_while_writing_leaves_the_old_files(tmp_path, monkeypatch):
    files.write_into(tmp_path, {"a": b"old", "c": b"old"})
    replace = Path.replace

    def interrupted(draft, target):
        if target.name == "c":
            raise KeyboardInterrupt
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        files.write_into(tmp_path, dict.fromkeys("abc", b"new"))
    assert contents(tmp_path) == {"a": b"old", "c": b"old"}


def test_each_load_case_is_a_step_of_its_own(coarse_study, tmp_path):
    study = coarse_study("tuna-seiner-side")
    study.to_vtk(tmp_path)
    reader = pyvista.get_reader(tmp_path / "rudder.pvd")
    assert reader.time_values == [1, 2]
    for step, case in enumerate(("ahead", "astern"), 1):
        reader.set_active_time_value(step)
        parts = reader.read()
        assert sum(part.n_cells for part in parts) == study.result(case).mesh.element_count
        assert all(f"case:{case}" in part.field_data for part in parts)
