"""FEM against rule, part by part."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from validation.findings import Findings


class StressRow(NamedTuple):
    """The von Mises stresses of one part in one load case, in MPa; None where there is none."""

    case: str
    part: str
    rule_limit: float | None
    beam: float | None
    nominal: float | None
    averaged: float | None
    peak: float | None
    published: float | None


class Figure(NamedTuple):
    label: str
    value: float
    meaning: str


def stress_rows(
    findings: Findings, cases: Iterable[str], parts: list[str], published: Mapping[str, float]
) -> list[StressRow]:
    values = {name: value.value for name, value in findings.values.items()}
    return [
        StressRow(
            case,
            part,
            values.get(f"rule.{part}.allowable_stress"),
            values.get(f"beam.{case}.{part}.stress"),
            values.get(f"fem.{case}.{part}.nominal_stress"),
            values.get(f"fem.{case}.{part}.averaged_stress"),
            values.get(f"fem.{case}.{part}.peak_stress"),
            published.get(f"fem.{case}.{part}.peak_stress"),
        )
        for case in cases
        for part in parts
    ]


def blade_figures(findings: Findings, published: Mapping[str, float]) -> list[Figure]:
    """The blade's limits and its stresses ahead, side by side, each with what it means."""
    values = {name: value.value for name, value in findings.values.items()}
    combined, peak = "rule.blade.combined_limits", "fem.ahead.blade.peak_stress"
    lines = [
        (
            published,
            combined,
            "published limits combined",
            "the next line, as its source prints it",
        ),
        (
            values,
            combined,
            "limits combined",
            "√((110/k)² + 3(50/k)²): holds no load, so is neither a stress nor a limit",
        ),
        (
            values,
            "rule.blade.allowable_stress",
            "rule limit",
            "120/k: the real limit, on the section's equivalent stress",
        ),
        (
            published,
            peak,
            "published FE peak",
            "a raw maximum, which depends on its own mesh and supports",
        ),
        (
            values,
            "beam.ahead.blade.stress",
            "beam",
            "the rule's section stress, from the blade and stock as a beam",
        ),
        (
            values,
            "fem.ahead.blade.nominal_stress",
            "FE nominal",
            "linearised over the section: hold this one against the limit",
        ),
        (
            values,
            "fem.ahead.blade.averaged_stress",
            "FE averaged",
            "the worst mean over 50 × 50 mm of one plate, local bending included",
        ),
        (
            values,
            peak,
            "FE peak",
            "the raw maximum; at a sharp corner it grows as the mesh is refined",
        ),
    ]
    return [
        Figure(label, source[name], meaning)
        for source, name, label, meaning in lines
        if name in source
    ]
