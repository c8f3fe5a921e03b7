"""The flange between stock and blade, and its bolts."""

from collections.abc import Iterator

import numpy as np

from geometry import Blade, Flange, VerticalFlange
from validation import formulas
from validation.design import Design
from validation.findings import Finding, at_least, measured
from validation.machine_design import circle_area
from validation.rules.stock import rule_diameter


def assess(design: Design) -> Iterator[Finding]:
    stock = design.rudder.stock
    if stock.palms:
        yield from _vertical(design, stock.palms)
    elif stock.flange and stock.flange.bolts:
        yield from _horizontal(design, stock.flange)
    elif not stock.hub:
        yield "The stock has no bolted flange and no cone, so its coupling is not checked."


def _horizontal(design: Design, flange: Flange) -> Iterator[Finding]:
    blade, bolts, diameter = design.rudder.blade, flange.bolts, rule_diameter(design)
    assert bolts
    count, distance = len(bolts.at), bolts.mean_distance
    k_b, k_s = map(formulas.forging_factor, (bolts.material, design.rudder.stock.material))
    required = formulas.bolt_diameter(diameter, count, distance, k_b / k_s)
    working = (
        f"d_b = 0.62 √(D³ k_b/(k_s n e)) = 0.62 √({diameter:.1f}³ × {k_b:.4f}/({k_s:.4f} × "
        f"{count} × {distance:.1f}))"
    )
    yield from _bolts(flange, 6, required, working, "UR S10.6.1")

    of_eight = formulas.bolt_diameter(diameter, min(count, 8), distance, k_b / k_s)
    halves = [("flange", flange.thickness, flange.material)]
    if isinstance(blade, Blade):
        halves.append(("blade_flange", blade.top_plate, blade.material))
    for name, thickness, material in halves:
        k_f = formulas.forging_factor(material)
        least = formulas.flange_thickness(of_eight, k_f / k_b)
        working = (
            f"t_f = d_b max(√(k_f/k_b), 0.9) = {of_eight:.2f} max(√({k_f:.4f}/{k_b:.4f}), 0.9)"
        )
        yield measured(f"rule.coupling.required_{name}_thickness", least, "mm")
        yield at_least(
            f"coupling.{name}_thickness", thickness, least, "mm", "UR S10.6.1.2", working
        )


def _vertical(design: Design, palms: VerticalFlange) -> Iterator[Finding]:
    bolts, diameter = palms.bolts, rule_diameter(design)
    k_b, k_s = map(formulas.forging_factor, (bolts.material, design.rudder.stock.material))
    required = formulas.vertical_flange_bolt(diameter, len(bolts.at), k_b / k_s)
    working = (
        f"d_b = 0.81 D √(k_b/(n k_s)) = 0.81 × {diameter:.1f} √({k_b:.4f}/({len(bolts.at)} × "
        f"{k_s:.4f}))"
    )
    yield from _bolts(palms, 8, required, working, "UR S10.6.2")
    moment = circle_area(bolts.diameter) * float(np.linalg.norm(bolts.at, axis=1).sum())
    working = f"m = 0.00043 D³ = 0.00043 × {diameter:.1f}³"
    yield at_least(
        "coupling.bolt_moment", moment, 0.43 * diameter**3, "cm³", "UR S10.6.2.2", working
    )
    yield at_least(
        "coupling.flange_thickness",
        palms.thickness,
        bolts.diameter,
        "mm",
        "UR S10.6.2.3",
        "t_f ≥ d_b",
    )


def _bolts(
    flange: Flange | VerticalFlange, count: int, diameter: float, working: str, clause: str
) -> Iterator[Finding]:
    assert flange.bolts
    yield measured("rule.coupling.required_bolt_diameter", diameter, "mm")
    yield at_least(
        "coupling.bolt_count", len(flange.bolts.at), count, "", f"{clause}.1", f"n ≥ {count}"
    )
    yield at_least(
        "coupling.bolt_diameter", flange.bolts.diameter, diameter, "mm", f"{clause}.1", working
    )
    working = f"0.67 d_b = 0.67 × {diameter:.2f}"
    yield at_least(
        "coupling.edge_distance",
        flange.edge_distance,
        0.67 * diameter,
        "mm",
        f"{clause}.3",
        working,
    )
