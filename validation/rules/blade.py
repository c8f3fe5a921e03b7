"""Plating, webs and the blade's section stresses."""

import itertools
from collections.abc import Iterator

import numpy as np

from geometry import Blade
from validation import formulas
from validation.design import Design
from validation.findings import CSR_BC, Finding, allowable, at_least, at_most, measured, tightened

STRESS_CLAUSE = "UR S10.5.1"
OPENING_CLAUSE = f"{CSR_BC} 5.1.3"
STRESS_LIMITS = (110, 50, 120)
"""In bending, in shear and combined, in MPa, to be divided by the material factor."""
RECESS_LIMITS = (75.0, 50.0, 100.0)
"""Bending, shear and equivalent stress in MPa, in any steel. GL has them at openings too."""


def assess(design: Design) -> Iterator[Finding]:
    blade = design.rudder.blade
    if not isinstance(blade, Blade):
        return
    factor = design.plate_factor(blade.material)
    yield measured("rule.blade.material_factor", factor, "")
    limit = min(120 / factor, RECESS_LIMITS[2]) if is_opened(design) else 120 / factor
    yield allowable("blade", limit, STRESS_CLAUSE)
    if blade.cut_out:
        yield allowable("blade", RECESS_LIMITS[2], STRESS_CLAUSE, "recess_")
    combined = formulas.equivalent_stress(110 / factor, 50 / factor)
    yield measured("rule.blade.combined_limits", combined, "MPa")
    yield from _plates(design, blade)
    yield from _stresses(design, blade, factor)


def is_opened(design: Design) -> bool:
    """Whether an opening at the nut brings the recess's limits to the whole blade."""
    return design.rules == "GL" and design.has_opening


def cells(blade: Blade, z: float) -> list[tuple[float, float]]:
    """The length and the greatest breadth in mm of each cell between webs, from the nose aft."""
    chord = float(blade.chord(z))
    return [
        (chord * (aft - fore), 2 * chord * blade.profile.half_breadth(np.linspace(fore, aft)).max())
        for fore, aft in itertools.pairwise([0, *blade.web_fractions, 1])
    ]


def panels(blade: Blade) -> dict[str, list[tuple[float, float]]]:
    """The two sides of each unsupported panel. A tapered one is taken at its mid-height."""
    edges = np.array([0, *blade.web_fractions, 1])
    skin = {
        "plating": [
            (width * float(blade.chord((top + bottom) / 2)), top - bottom)
            for top, bottom in itertools.pairwise(blade.levels)
            for fore, width in zip(edges, np.diff(edges), strict=False)
            if fore >= blade.fore(np.array((top + bottom) / 2))
        ]
    }
    return skin | {"top_plate": cells(blade, 0.0), "bottom_plate": cells(blade, -blade.span)}


def largest_force(design: Design) -> float:
    return max(abs(load.force) for load in design.loads.values())


def pressure_on(design: Design) -> float:
    return formulas.plating_pressure(design.ship.draught, largest_force(design), design.rule_area)


def required_thickness(design: Design, chosen: list[tuple[float, float]]) -> tuple[float, str, str]:
    """What the worst of some panels needs, with the clause and the working."""
    pressure, factor = pressure_on(design), design.plate_factor(design.rudder.blade.material)
    sides = [sorted(panel) for panel in chosen]
    rest = f" × √({1e3 * pressure:.2f} × {factor:.4f}) + 2.5"
    if design.rules == "GL":
        spacing = max(short for short, _ in sides)
        working = f"t = 1.74 a √(p_R k) + 2.5 = 1.74 × {spacing / 1e3:.3f}{rest}"
        return formulas.plating_thickness(spacing, pressure, factor), "GL I-1-1 section 14", working
    spacing = max(short * formulas.panel_factor(short, long) for short, long in sides)
    working = f"t = 5.5 s β √(p_R k/10) + 2.5 = 5.5/√10 × {spacing / 1e3:.3f}{rest}"
    return formulas.plating_thickness_s10(spacing, pressure, factor), "UR S10.5.2", working


def required_plating(design: Design) -> float:
    assert isinstance(design.rudder.blade, Blade)
    return required_thickness(design, panels(design.rudder.blade)["plating"])[0]


def _plates(design: Design, blade: Blade) -> Iterator[Finding]:
    yield measured("rule.blade.pressure", pressure_on(design), "kN/m²")
    for name, sides in panels(blade).items():
        required, clause, working = required_thickness(design, sides)
        yield at_least(f"blade.{name}", getattr(blade, name), required, "mm", clause, working)
    if cut := blade.cut_out:
        least, working = (
            max(5 * blade.plating, 100),
            f"max(5 t, 100) = max(5 × {blade.plating:g}, 100)",
        )
        yield at_least("blade.recess_radius", cut.radius, least, "mm", "UR S10.1.4.2", working)

    plating = required_plating(design)
    least = formulas.web_thickness(plating)
    yield measured("rule.blade.required_plating", plating, "mm")
    yield measured("rule.blade.required_web", least, "mm")
    for name in ("vertical_webs", "horizontal_webs"):
        for web in getattr(blade, name):
            working = f"max(0.7 t, 8) = max(0.7 × {plating:.2f}, 8)"
            yield at_least(f"blade.{name}", web.thickness, least, "mm", "UR S10.5.2", working)

    # The webs on either side of the stock carry its load into the blade.
    ratio = ((1.4, 2.0), (1.2, 1.6))[design.rudder.sole_piece is not None][design.has_opening]
    yield measured("rule.blade.required_web_at_stock", ratio * plating, "mm")
    fore = [web for web in blade.vertical_webs if web.at <= blade.root_lead]
    for web in (*fore[-1:], *blade.vertical_webs[len(fore) :][:1]):
        working = f"{ratio} t = {ratio} × {plating:.2f}"
        limit = ratio * plating
        yield at_least("blade.webs_at_stock", web.thickness, limit, "mm", "UR S10.5.3.5", working)


def _stresses(design: Design, blade: Blade, factor: float) -> Iterator[Finding]:
    root = blade.section(0)
    yield measured("rule.blade.section_area", root.area, "mm²")
    yield measured("rule.blade.second_moment", root.second_moment, "mm⁴")
    yield measured("rule.blade.section_modulus", root.section_modulus, "cm³")

    z = np.concatenate([np.linspace(strip.bottom + 1e-6, strip.top, 401) for strip in blade.strips])
    z = np.union1d(z, [design.rudder.joint])
    modulus, web_area = (blade.properties(name, z) for name in ("section_modulus", "web_area"))
    cut = blade.cut_out
    in_recess = (-cut.bottom < z) & (z <= -cut.top) if cut else np.zeros(len(z), dtype=bool)
    zones = [
        ("", ~in_recess, STRESS_LIMITS, factor),
        *[("recess_", in_recess, RECESS_LIMITS, 1.0)] * bool(cut),
    ]
    for name, beam in design.beams.items():
        force, moment = beam.statics.in_blade(z)
        bending, shear = np.abs(moment) / modulus, np.abs(force) / web_area
        equivalent = np.sqrt(bending**2 + 3 * shear**2)
        yield measured(f"beam.{name}.blade.bending_stress", bending.max(), "MPa")
        yield measured(f"beam.{name}.blade.stress", equivalent.max(), "MPa")
        if cut:
            for kind, zone in (("recess_stress", in_recess), ("stress_outside_recess", ~in_recess)):
                yield measured(f"beam.{name}.blade.{kind}", equivalent[zone].max(), "MPa")
        if design.rudder.sole_piece:
            sagging = moment.argmin()
            yield measured(f"beam.{name}.span_moment", moment[sagging], "N·m")
            yield measured(f"beam.{name}.span_stress", bending[sagging], "MPa")

        for prefix, zone, limits, divisor in zones:
            i, j, k = ((stress * zone).argmax() for stress in (bending, shear, equivalent))
            workings = {
                "bending": (
                    bending[i],
                    z[i],
                    f"M/W = {abs(moment[i]) / 1e3:.0f} N·m/{modulus[i] / 1e3:.0f} cm³",
                ),
                "shear": (shear[j], z[j], f"Q/A_web = {abs(force[j]):.0f} N/{web_area[j]:.0f} mm²"),
                "equivalent": (
                    equivalent[k],
                    z[k],
                    f"√(σ² + 3τ²) = √({bending[k]:.1f}² + 3 × {shear[k]:.1f}²)",
                ),
            }
            for limit, lowered, (kind, (stress, height, working)) in zip(
                limits, RECESS_LIMITS, workings.items(), strict=True
            ):
                working += f" ≤ {limit:g}/{divisor:.4g}; {name}, z = {round(height)} mm"
                label = f"blade.{prefix}{kind}_stress"
                check = at_most(label, stress, limit / divisor, "MPa", STRESS_CLAUSE, working)
                yield tightened(check, lowered, OPENING_CLAUSE) if is_opened(design) else check
