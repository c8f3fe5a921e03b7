"""The controls, two studies side by side, and both with a turnable result in a real JupyterLab."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from pytest import approx

import rudderfea as rf
from rudderfea.notebook import dimensions

from cases import case


def test_the_controls_give_the_design_back_as_a_case():
    explorer = rf.explore("semi-spade", fe=False)
    before = explorer.study.values["beam.mass"]
    explorer.controls["blade.plating"].value = 11
    assert explorer.case.spec.blade.plating == 11 and explorer.study.values["beam.mass"] < before
    assert "Raise blade.plating" in explorer._checks.value and not explorer.study.passed
    explorer.controls["ship.speed_ahead"].value = 10
    assert (
        explorer.study.values
        == rf.check(case("semi-spade", {"blade.plating": 11, "ship.speed_ahead": "10 kn"})).values
    )


def test_a_design_that_cannot_be_built_says_why_and_keeps_the_last():
    explorer = rf.explore("semi-spade", ["stock.diameter"], fe=False)
    explorer.controls["stock.diameter"].value = 480
    assert "stock.diameter" in explorer._fault.value and explorer.case.spec.stock.diameter == 240
    explorer.controls["stock.diameter"].value = 250
    assert not explorer._fault.value and explorer.case.spec.stock.neck_bearing.diameter == 270


@pytest.mark.parametrize(
    "name", ["trawler", "semi-spade", "tanker", "twisted-spade", "workboat", "coaster"]
)
def test_webs_and_bearings_follow_the_span_and_the_chord(name):
    start = case(name)
    was = dimensions.numbers_of(start)
    wanted = {
        key: round(1.1 * was[key]) for key in ("blade.span", "blade.root_chord", "blade.root_lead")
    }
    old, new = (own.design.rudder.blade for own in (start, dimensions.resized(start, wanted)))
    assert new.levels == approx([1.1 * z for z in old.levels], 2e-3)
    assert new.web_fractions == approx(old.web_fractions, 2e-3)


def test_the_fe_results_are_those_of_the_last_design():
    explorer = rf.explore(case("workboat", {"mesh.size": 80}))
    for plating in (6, 7, 4):
        explorer.controls["blade.plating"].value = plating
    assert (
        explorer.wait().result().model.assignment.thickness[0]
        == 4
        == explorer.case.spec.blade.plating
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["twin-spade"], "one rudder"), (["trawler", ["blade.spam"]], "blade.span")],
)
def test_what_cannot_be_explored_is_refused(arguments, words):
    with pytest.raises(rf.InputError, match=words):
        rf.explore(*arguments)


def test_two_studies_show_what_has_changed_on_one_scale(coarse_study):
    first = coarse_study("workboat")
    second = rf.run(first.case.replace({"stock.diameter": 62, "name": "<b>"}))
    pair = rf.side_by_side(first, second)
    assert set(pair.inputs().index) == {"stock.diameter", "name"}
    assert pair.checks().iloc[0][["was", "is"]].tolist() == ["ok", "FAILS"]
    scenes = [own.plot().scene for own in (first, second, pair)]
    assert scenes[2].limits == scenes[1].limits > scenes[0].limits
    assert len(scenes[2].values) == len(scenes[0].values) + len(scenes[1].values)
    assert "&lt;b&gt;" in pair._repr_html_() and "data:image/png" in pair._repr_html_()


def test_a_turnable_result_holds_its_still_picture_and_keeps_text_as_text(coarse_study):
    page = coarse_study("workboat").plot(title="</script><b>").interactive()._repr_html_()
    assert page.count("</script>") == 1 and "<b>" not in page
    assert '<img src="data:image/png' in page.partition("<script>")[0]
    with pytest.raises(rf.InputError, match="flat"):
        coarse_study("workboat").plot("drawing").interactive()


CELLS = (
    "import rudderfea as rf\nfirst = rf.run('workboat')\nfirst.plot(part='blade').interactive()",
    "explorer = rf.explore('workboat')\nexplorer",
    "print('plating', explorer.case.spec.blade.plating)\nrf.side_by_side(first, explorer.wait())",
)


@pytest.fixture
def lab(tmp_path):
    """The address of a JupyterLab of our own, with a notebook of the `CELLS`."""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(
        cells=[*map(nbformat.v4.new_code_cell, CELLS)], metadata=kernel
    )
    nbformat.write(notebook, tmp_path / "design.ipynb")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    homes = {
        f"JUPYTER{own}_DIR": str(tmp_path / own)
        for own in ("_CONFIG", "_DATA", "_RUNTIME", "LAB_WORKSPACES")
    }
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = [
        "--no-browser",
        "--allow-root",
        f"--port={port}",
        "--ip=127.0.0.1",
        "--IdentityProvider.token=t",
    ]
    options += [
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    options += ["--LabApp.extension_manager=readonly"]
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options],
        cwd=tmp_path,
        env=os.environ | homes | {"PATH": path},
    )
    try:
        for _ in range(300):
            with socket.socket() as probe:
                if not probe.connect_ex(("127.0.0.1", port)):
                    break
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(60)


@pytest.mark.slow
def test_it_all_works_offline_in_jupyterlab(lab, tmp_path):
    from playwright.sync_api import expect, sync_playwright

    if not (chromium := shutil.which("chromium")):
        assert not os.environ.get("CI"), "CI must install chromium"
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=120_000)
    with sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=chromium, args=["--enable-unsafe-swiftshader"]
        )
        page = browser.new_page(viewport={"width": 1400, "height": 3600})
        page.set_default_timeout(120_000)
        page.route(lambda url: not url.startswith(lab), lambda route: route.abort())
        page.goto(f"{lab}/lab/tree/design.ipynb?token=t")
        expect(page.get_by_text("| Idle")).to_be_visible()
        cells = page.locator(".jp-Notebook .jp-CodeCell")

        def run(number):
            cells.nth(number).locator(".cm-content").click()
            page.keyboard.press("Control+Enter")
            return cells.nth(number).locator(".jp-OutputArea")

        first = run(0)
        canvas, seen = first.locator("canvas"), []

        def has_changed():
            seen.append(canvas.evaluate("canvas => canvas.toDataURL()"))
            return len(set(seen)) == len(seen)

        assert has_changed()
        canvas.click()
        reading = re.fullmatch(
            r"von Mises stress, MPa: (\S+) at \((.*)\) mm", first.locator("output").inner_text()
        )
        place = json.loads(f"[{reading[2]}]")
        assert float(reading[1]) == approx(
            rf.run("workboat").result().probe(place, "blade").von_mises, 0.1
        )
        canvas.hover()
        page.mouse.down()
        page.mouse.move(
            *(canvas.bounding_box()[axis] + way for axis, way in (("x", 340), ("y", 290))), steps=4
        )
        page.mouse.up()
        assert has_changed()
        page.mouse.wheel(0, -60)
        page.wait_for_timeout(500)
        assert has_changed()
        first.locator("select").select_option("Cut across y")
        assert has_changed()

        second = run(1)
        mass = second.get_by_text("Blade and stock weigh").inner_text()
        readout = second.locator(".widget-slider", has_text="blade.plating").locator(
            ".widget-readout"
        )
        readout.fill("8")
        readout.press("Enter")
        expect(second.get_by_text("Blade and stock weigh")).not_to_have_text(mass)
        expect(second.frame_locator("iframe").locator("canvas")).to_be_visible()

        third = run(2)
        expect(third).to_contain_text("plating 8")
        expect(third.locator("img")).to_be_visible()
        page.screenshot(path=tmp_path / "lab.png")
        page.keyboard.press("Control+s")
        expect(page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(0)
    for cell in nbformat.read(tmp_path / "design.ipynb", 4).cells[:2]:
        assert any("image/png" in output.get("data", {}) for output in cell.outputs)
