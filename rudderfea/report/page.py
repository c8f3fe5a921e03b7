"""The report: one HTML file that needs nothing else."""

from __future__ import annotations

import base64
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from markupsafe import Markup

import fea
from fea.base.arrays import Array, row_labels
from fea.base.waiting import background
from fea.export import scenes
from fea.plot import Picture
from fea.plot.colours import colours
from rudderfea.case import documents
from rudderfea.report import hot_spot_views, results, study_tables, tables
from rudderfea.report.charts import most_used
from rudderfea.report.outcome import Outcome
from rudderfea.report.pictures import picture
from validation.fe import ice_patch
from validation.findings import Findings
from validation.rules.sets import RULE_SETS

_FROM_ABOVE = (0.6, 0.5, 1.0)


def report(outcome: Outcome) -> str:
    document = outcome.document()
    rudders = list(outcome.rudders.values()) or [outcome]
    ranking = study_tables.hot_spots(outcome)
    # OpenGL stays on this thread, and all of matplotlib's drawing on one other.
    # More threads would gain nothing, since matplotlib holds Python's lock.
    with background() as painter:
        drawn = [outcome, *outcome.rudders.values()]
        drawings = painter.map(_image, (picture(each, "drawing") for each in drawn))
        charts = painter.map(_image, _charts(outcome, rudders))
        curves = painter.map(_image, (picture(r, "convergence") for r in rudders if r.convergence))
        beams = painter.map(
            _image,
            (picture(r, "beam", case=case) for r in rudders for case in r.case.design.all_loads),
        )
        stresses = painter.map(_image, _stresses(outcome))
        shapes = painter.map(_image, _shapes(outcome))
        spots = painter.map(_image, _hot_spots(outcome))
        model = _turnable(outcome) if outcome.results else None
    return _template("report.html").render(
        study=outcome,
        governing=outcome.governing,
        basis=RULE_SETS[outcome.case.design.rules].basis,
        inputs=_listed(_shortened(document["inputs"])),
        tillers=_tillers(outcome),
        text=tables.text,
        tables=[
            Markup(table.html())
            for table in study_tables.of_study(outcome)
            if table.title not in ("Checks", ranking.title)
        ],
        drawings=list(zip(["", *outcome.rudders], drawings, strict=True)),
        bars=most_used(outcome),
        beams=list(beams),
        stresses=list(stresses),
        charts=list(charts),
        shapes=list(shapes),
        curves=list(curves),
        spots=list(spots),
        ranking=Markup(ranking.html()) if ranking.rows else None,
        model=model,
        mesh=document.get("mesh"),
        versions=document["versions"],
        disclaimer=results.DISCLAIMER,
    )


def _tillers(outcome: Outcome) -> str:
    if outcome.case.design.is_linked:
        return (
            "The bars and the rams stay athwartships. The model stands with the helm amidships, "
            "and takes the forces that turning adds along the tillers as loads."
        )
    rudders = (case.design.rudder for case in outcome.case.rudders.values() or [outcome.case])
    if any(rudder.tiller and rudder.tiller.one_ram for rudder in rudders):
        return "One ram holds the tiller, and its side force loads the stock."
    return "The stock takes a pure torque."


def _shortened(inputs: dict[str, Any]) -> dict[str, Any]:
    """What all rudders of a system have alike stands once."""
    if "rudders" not in inputs:
        return inputs
    each = {
        name: dict(documents.flattened(table["case"] | {"y": table["y"], "z": table["z"]}))
        for name, table in inputs["rudders"].items()
    }
    first = next(iter(each.values()))
    alike = {k: v for k, v in first.items() if all(own.get(k) == v for own in each.values())}
    own = {name: {k: v for k, v in keys.items() if k not in alike} for name, keys in each.items()}
    return alike | {key: value for key, value in inputs.items() if key != "rudders"} | own


def _stresses(outcome: Outcome) -> Iterator[Picture]:
    cases = list(outcome.results)[:2]
    if system := outcome.case.system:
        yield from (picture(outcome, "von_mises", case=case) for case in cases)
        if cases and system.system.sole_piece:
            shared = list(system.system.sole_piece.bodies())
            yield picture(
                outcome, "von_mises", region=shared, title="sole piece, ahead", view=_FROM_ABOVE
            )
        for name, rudder in outcome.rudders.items() if cases else ():
            for case in ("ahead", *[ice_patch.CASE] * (ice_patch.CHECK in rudder.checks)):
                title = f"{name} blade, {case}"
                yield picture(rudder, "von_mises", "blade", case, cut_away=True, title=title)
        return
    worst = outcome.findings.values.get("envelope.fem.blade.nominal_stress")
    for case in dict.fromkeys([*cases, str(worst.case)] if worst else cases):
        yield picture(outcome, "von_mises", case=case)
        if "blade" in outcome.parts:
            yield picture(outcome, "von_mises", part="blade", case=case, cut_away=True)
    if ice_patch.CHECK in outcome.checks:
        yield picture(outcome, "von_mises", part="blade", case=ice_patch.CASE, cut_away=True)


def _charts(outcome: Outcome, rudders: list[Outcome]) -> Iterator[Picture]:
    for rudder in rudders:
        design = rudder.case.design
        wanted = {"span_load": design.other_loads, "helm": design.helm}
        yield from (picture(rudder, kind) for kind, present in wanted.items() if present)
    if outcome.modes and outcome.case.design.propeller:
        yield picture(outcome, "resonance")


def _shapes(outcome: Outcome) -> Iterator[Picture]:
    for number in outcome.modes["wet"].numbers[:4] if outcome.modes else ():
        yield picture(outcome, "wet_mode", number=number, title="wet")
    for case in sorted(outcome.buckling, key=lambda case: outcome.buckling[case].values[0])[:2]:
        inside = "web" in outcome.buckling[case].region()
        yield picture(outcome, "buckling", case=case, title=case, cut_away=inside)


def _hot_spots(outcome: Outcome) -> Iterator[Picture]:
    for name, rudder in {"": outcome, **outcome.rudders}.items():
        for number, spot in enumerate(rudder.hot_spots, 1):
            title = hot_spot_views.title_of(number, spot, name)
            yield picture(rudder, "hot_spot", number=number, title=title)
            yield picture(rudder, "stress_path", number=number, title="")


def part_report(
    name: str,
    findings: Findings,
    shown: list[tables.Table],
    result: fea.Result,
    document: dict[str, Any],
) -> str:
    """The page of an own part."""
    pictures = result.model.plot(), result.plot("von_mises"), result.plot("displacement")
    inputs = document["inputs"] | {"mesh": document["mesh"], "version": document["versions"]}
    return _template("part.html").render(
        name=name,
        findings=findings,
        verdict=document["verdict"],
        passed=findings.passed,
        tables=[Markup(table.html()) for table in shown],
        images=map(_image, pictures),
        inputs=_listed(inputs),
        disclaimer=results.DISCLAIMER,
    )


def _template(name: str) -> jinja2.Template:
    loader = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
    return jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined
    ).get_template(name)


def _listed(inputs: dict[str, Any]) -> list[tuple[str, str]]:
    return [
        (
            key,
            f"{len(value)} rows"
            if key.endswith("fatigue.counted")
            else json.dumps(value, ensure_ascii=False).strip('"'),
        )
        for key, value in documents.flattened(inputs)
        if value not in ("", [])
    ]


def _image(drawn: Picture) -> str:
    return "data:image/png;base64," + base64.b64encode(drawn.encoded()).decode()


def _turnable(outcome: Outcome) -> dict[str, Any]:
    """The stress ahead as distinct coloured points and the triangles between them."""
    scene = scenes.result_scene(outcome.result("ahead").field)
    palette, norm = colours(scene)
    corners = scene.corners.reshape(-1, 3)
    centred = corners - (corners.min(axis=0) + corners.max(axis=0)) / 2
    places = np.round(32767 * centred / np.linalg.norm(centred, axis=1).max())
    shades = palette(norm(scene.values.ravel()), bytes=True)[:, :3]
    every = np.hstack([places, shades]).astype(np.int16)
    triangles = row_labels(every)
    points = every[np.unique(triangles, return_index=True)[1]]

    def packed(values: Array, kind: str) -> str:
        return base64.b64encode(values.astype(kind).tobytes()).decode()

    stops = palette(np.linspace(0, 1, 12), bytes=True)[:, :3].tolist()
    return {
        "data": {
            "places": packed(points[:, :3], "<i2"),
            "colours": packed(points[:, 3:], "u1"),
            "triangles": packed(triangles, "<u4"),
        },
        "top": scene.limits[1],
        "gradient": ", ".join(f"rgb({r} {g} {b})" for r, g, b in stops),
    }
