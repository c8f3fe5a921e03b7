"""The FE model of a design, and its results under the same names as the rule's."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

import fea
import loads
from fea.arrays import Array, format_point
from fea.resultant import Extreme
from geometry import Rudder, Steel
from loads.rule import GRAVITY
from validation.design import Design
from validation.findings import Finding, Findings, Value, at_most, measured

STRESSES = ("nominal_stress", "averaged_stress", "peak_stress")


class Judged(NamedTuple):
    """A part of the mesh: its steel, how its stress is linearised, and its limit's clause."""

    material: Steel
    nominal: Callable[[fea.Result], Extreme]
    clause: str | None = None


def parts_of(rudder: Rudder) -> dict[str, Judged]:
    def along(region: str, axis: int, stations: Array) -> Callable[[fea.Result], Extreme]:
        return lambda result: result.nominal_stress(
            region, along=np.eye(3)[axis], stations=stations
        )

    def through(region: str, lines: tuple[Array, Array]) -> Callable[[fea.Result], Extreme]:
        return lambda result: result.linearised_stress(*lines, region)

    blade = rudder.blade
    parts = {"blade": Judged(blade.material, along("blade", 2, blade.stations()), "UR S10.5.1")}
    for shaft, clause in ((rudder.stock, "UR S10.4.2"), (rudder.pintle, None)):
        if shaft:
            parts[shaft.name] = Judged(
                shaft.material, along(shaft.name, 2, shaft.stations()), clause
            )
        if shaft and shaft.flange:
            nominal = through(shaft.flange_name, shaft.flange_lines())
            parts[shaft.flange_name] = Judged(shaft.flange.material, nominal)
    if sole := rudder.sole_piece:
        nominal = along("sole_piece", 0, sole.stations())
        parts["sole_piece"] = Judged(sole.material, nominal, "UR S10.9.1.1")
    return parts


def loaded_model(design: Design, mesh_size: float | None = None) -> fea.Model:
    """The supported rudder with one load case for each of the design's."""
    blade = design.rudder.blade
    model = design.rudder.model(mesh_size)
    if design.self_weight:
        model = model.gravity((0, 0, -GRAVITY))
    if design.waterline is not None:
        model = loads.with_hydrostatic_pressure(model, blade, design.waterline)
    for name, load in design.loads.items():
        model = loads.with_rudder_pressure(model.case(name), blade, load)
    return model


def value_units(design: Design) -> dict[str, str]:
    """The names that `check_results` will give, with their units."""
    parts = list(parts_of(design.rudder))
    units = {f"fem.{part}.mass": "kg" for part in parts} | {"fem.unknowns": ""}
    for case in design.loads:
        units |= {f"fem.{case}.{bearing}_force": "N" for bearing in design.rudder.bearings}
        units |= {f"fem.{case}.tiller_torque": "N·m", f"fem.{case}.thrust": "N"}
        units |= {f"fem.{case}.blade.averaged_membrane_stress": "MPa"}
        units |= {f"fem.{case}.{part}.{kind}": "MPa" for part in parts for kind in STRESSES}
        units |= {f"fem.{case}.{part}.deflection": "mm" for part in parts}
    return units


def check_results(design: Design, results: Mapping[str, fea.Result], rule: Findings) -> Findings:
    """Reactions, stresses and masses, and each nominal stress against the rule's limit."""
    return Findings.of(_assess(design, results, rule))


def _assess(design: Design, results: Mapping[str, fea.Result], rule: Findings) -> Iterator[Finding]:
    parts = parts_of(design.rudder)
    first = next(iter(results.values()))
    yield measured("fem.unknowns", first.accuracy.unknowns, "")
    for part in parts:
        yield measured(f"fem.{part}.mass", first.model.mass(part), "kg")
    for case, result in results.items():
        for bearing in design.rudder.bearings:
            force = np.hypot(*result.reactions[bearing].force[:2])
            yield measured(f"fem.{case}.{bearing}_force", force, "N")
        yield measured(f"fem.{case}.tiller_torque", result.reactions["tiller"].moment[2], "N·m")
        yield measured(f"fem.{case}.thrust", round(result.reactions["upper"].force[2], 3), "N")
        membrane = result.averaged_stress("blade", "middle")
        yield _located(f"fem.{case}.blade.averaged_membrane_stress", membrane, "MPa")
        for part, judged in parts.items():
            stresses = (
                judged.nominal(result),
                result.averaged_stress(part),
                result.peak_stress(part),
            )
            for kind, stress in zip(STRESSES, stresses, strict=True):
                yield _located(f"fem.{case}.{part}.{kind}", stress, "MPa")
            yield _located(f"fem.{case}.{part}.deflection", result.deflection(part), "mm")
            yield from _judge(case, part, judged, *stresses, rule=rule)


def _located(name: str, extreme: Extreme, unit: str) -> Value:
    return Value(name, extreme.value, unit, extreme.location)


def _judge(
    case: str,
    part: str,
    judged: Judged,
    nominal: Extreme,
    averaged: Extreme,
    peak: Extreme,
    rule: Findings,
) -> Iterator[Finding]:
    if judged.clause:
        limit = rule.values[f"rule.{part}.allowable_stress"].value
        working = f"FE section stress, {case}, at {format_point(np.round(nominal.location))}"
        yield at_most(
            f"fem.{part}.nominal_stress", nominal.value, limit, "MPa", judged.clause, working
        )
    strength, words = judged.material.yield_strength, part.replace("_", " ")
    if (spread := max(nominal.value, averaged.value)) > strength:
        yield (
            f"The {words} yields {case}: {spread:.0f} MPa over a whole section or window, against "
            f"a yield strength of {strength:g} MPa. A linear analysis does not hold there."
        )
    elif peak.value > strength:
        yield (
            f"The {words}'s peak {case}, {peak.value:.0f} MPa, is above its yield strength of "
            f"{strength:g} MPa. The rule sets no limit on a peak; look at that detail for fatigue."
        )
