"""Choosing a study's picture by name."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fea import InputError
from fea.errors import suggest
from fea.plot import Picture
from fea.plot.views import QUANTITIES
from rudderfea import charts, drawing, load_charts
from validation.parts import parts_of

if TYPE_CHECKING:
    from rudderfea.study import Study

KINDS = (
    *QUANTITIES,
    *("geometry", "mesh", "supports", "buckling", "dry_mode", "wet_mode"),
    *("drawing", "beam", "checks", "convergence", "helm", "span_load", "resonance"),
)


def picture(study: Study, kind: str, part: str | None, case: str, **options: Any) -> Picture:
    design = study.case.design
    for what, given, known in (
        ("picture", kind, KINDS),
        ("load case", case, design.all_loads),
        ("part", part, study.parts),
    ):
        if given is not None and given not in known:
            raise InputError(f'There is no {what} "{given}". {suggest(given, known)}')
    match kind:
        case "drawing":
            return drawing.drawing(design.rudder)
        case "beam":
            return charts.beam_diagrams(study, case)
        case "checks":
            return charts.utilisation_bars(study)
        case "convergence":
            return charts.convergence_curves(study, case, part)
        case "helm":
            return load_charts.helm_curves(study)
        case "span_load":
            return load_charts.span_loads(study)
        case "resonance":
            return load_charts.resonance_diagram(study)

    result, subject = study.result(case), part.replace("_", " ") if part else study.case.name
    options = {"region": part} | options
    if kind in ("geometry", "mesh"):
        return result.mesh.plot(**{"edges": kind == "mesh", "title": subject} | options)
    if kind.endswith("_mode"):
        if not study.modes:
            raise InputError("This study has no natural frequencies. Use run(case, modes=6).")
        state = kind.removesuffix("_mode")
        options.setdefault("title", f"{subject}, {state}")
        return study.modes[state].plot(**options)
    options.setdefault("title", f"{subject}, {case.replace('_', ' ')}")
    if kind == "buckling":
        if not study.buckling:
            raise InputError("This study has no buckling. Use run(case, buckling=True).")
        return study.buckling[case].plot(**options)
    if kind == "supports":
        return result.model.plot(case, **options)
    if kind == "utilisation":
        # A part that the rule gives no stress limit is held against its yield strength.
        judged = parts_of(design.rudder)
        limits = {
            name: study.values.get(
                f"rule.{name}.allowable_stress", judged[name].material.yield_strength
            )
            for name in study.parts
        }
        if "blade.recess" in result.mesh.regions:
            limits["blade.recess"] = study.values["rule.blade.recess_allowable_stress"]
        options.setdefault("allowable", limits)
    return result.plot(kind, **options)
