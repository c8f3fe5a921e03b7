"""The flange between stock and blade, and its bolts."""

from collections.abc import Iterator

from validation import formulas
from validation.design import Design
from validation.findings import Finding, at_least, measured
from validation.rules.stock import rule_diameter


def assess(design: Design) -> Iterator[Finding]:
    stock, blade = design.rudder.stock, design.rudder.blade
    flange = stock.flange
    if not flange or not flange.bolts:
        yield "The stock's flange has no bolts, so the coupling is not checked."
        return
    bolts, diameter = flange.bolts, rule_diameter(design)
    count, distance = len(bolts.at), bolts.mean_distance
    k_b, k_s = map(formulas.forging_factor, (bolts.material, stock.material))
    required = formulas.bolt_diameter(diameter, count, distance, k_b / k_s)
    yield measured("rule.coupling.required_bolt_diameter", required, "mm")
    yield at_least("coupling.bolt_count", count, 6, "", "UR S10.6.1.1", "n ≥ 6")
    working = (
        f"d_b = 0.62 √(D³ k_b/(k_s n e)) = 0.62 √({diameter:.1f}³ × {k_b:.4f}/({k_s:.4f} × "
        f"{count} × {distance:.1f}))"
    )
    yield at_least(
        "coupling.bolt_diameter", bolts.diameter, required, "mm", "UR S10.6.1.1", working
    )

    of_eight = formulas.bolt_diameter(diameter, min(count, 8), distance, k_b / k_s)
    halves = (
        ("flange", flange.thickness, flange.material),
        ("blade_flange", blade.top_plate, blade.material),
    )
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
    working = f"0.67 d_b = 0.67 × {required:.2f}"
    yield at_least(
        "coupling.edge_distance",
        flange.edge_distance,
        0.67 * required,
        "mm",
        "UR S10.6.1.3",
        working,
    )
