"""Plating, webs and the blade's section stresses."""

import itertools
from collections.abc import Iterator

import numpy as np

from geometry import Blade
from validation import formulas
from validation.design import Design
from validation.findings import Finding, at_least, at_most, measured

_STRESS_CLAUSE = "UR S10.5.1"


def assess(design: Design) -> Iterator[Finding]:
    factor = design.plate_factor(design.rudder.blade.material)
    yield measured("rule.blade.material_factor", factor, "")
    yield measured("rule.blade.allowable_stress", 120 / factor, "MPa")
    combined = formulas.equivalent_stress(110 / factor, 50 / factor)
    yield measured("rule.blade.combined_limits", combined, "MPa")
    yield from _plates(design, factor)
    yield from _stresses(design, factor)


def _panels(blade: Blade) -> dict[str, list[tuple[float, float]]]:
    """The two sides of each unsupported panel. A tapered one is taken at its mid-height."""
    edges = np.array([0, *blade.web_fractions, 1])
    panels = {
        "plating": [
            (width * float(blade.chord((top + bottom) / 2)), top - bottom)
            for top, bottom in itertools.pairwise(blade.levels)
            for width in np.diff(edges)
        ]
    }
    cells = [
        (aft - fore, 2 * blade.profile.half_breadth(np.linspace(fore, aft)).max())
        for fore, aft in itertools.pairwise(edges)
    ]
    for name, chord in (("top_plate", blade.root_chord), ("bottom_plate", blade.tip_chord)):
        panels[name] = [(length * chord, breadth * chord) for length, breadth in cells]
    return panels


def _plates(design: Design, factor: float) -> Iterator[Finding]:
    blade = design.rudder.blade
    force = max(load.force for load in design.loads.values())
    pressure = formulas.plating_pressure(design.ship.draught, force, design.rule_area)
    yield measured("rule.blade.pressure", pressure, "kN/m²")

    required = {}
    for name, panels in _panels(blade).items():
        sides = [sorted(panel) for panel in panels]
        if design.rules == "GL":
            spacing = max(short for short, _ in sides)
            required[name] = formulas.plating_thickness(spacing, pressure, factor)
            clause = "GL I-1-1 section 14, plating"
            working = f"t = 1.74 a √(p_R k) + 2.5 = 1.74 × {spacing / 1e3:.3f}"
        else:
            spacing = max(short * formulas.panel_factor(short, long) for short, long in sides)
            required[name] = formulas.plating_thickness_s10(spacing, pressure, factor)
            clause = "UR S10.5.2"
            working = f"t = 5.5 s β √(p_R k/10) + 2.5 = 5.5/√10 × {spacing / 1e3:.3f}"
        working += f" × √({1e3 * pressure:.2f} × {factor:.4f}) + 2.5"
        yield at_least(f"blade.{name}", getattr(blade, name), required[name], "mm", clause, working)

    plating = required["plating"]
    least = formulas.web_thickness(plating)
    yield measured("rule.blade.required_plating", plating, "mm")
    yield measured("rule.blade.required_web", least, "mm")
    for name in ("vertical_webs", "horizontal_webs"):
        for web in getattr(blade, name):
            working = f"max(0.7 t, 8) = max(0.7 × {plating:.2f}, 8)"
            yield at_least(f"blade.{name}", web.thickness, least, "mm", "UR S10.5.2", working)

    # The webs on either side of the stock carry its load into the blade.
    ratio = 1.2 if design.rudder.sole_piece else 1.4
    yield measured("rule.blade.required_web_at_stock", ratio * plating, "mm")
    fore = [web for web in blade.vertical_webs if web.at <= blade.root_lead]
    for web in (*fore[-1:], *blade.vertical_webs[len(fore) :][:1]):
        working = f"{ratio} t = {ratio} × {plating:.2f}"
        limit = ratio * plating
        yield at_least("blade.webs_at_stock", web.thickness, limit, "mm", "UR S10.5.3.5", working)


def _stresses(design: Design, factor: float) -> Iterator[Finding]:
    blade = design.rudder.blade
    levels = np.linspace(-blade.span, 0, 2 if blade.root_chord == blade.tip_chord else 9)
    sections = [blade.section(level) for level in levels]
    yield measured("rule.blade.section_area", sections[-1].area, "mm²")
    yield measured("rule.blade.second_moment", sections[-1].second_moment, "mm⁴")
    yield measured("rule.blade.section_modulus", sections[-1].section_modulus, "cm³")

    z = np.linspace(-blade.span, 0, 401)
    modulus = np.interp(z, levels, np.sqrt([s.section_modulus for s in sections])) ** 2
    web_area = np.interp(z, levels, [section.web_area for section in sections])
    for name, beam in design.beams.items():
        moment, force = beam.statics.moment(z), np.abs(beam.statics.shear(z))
        bending, shear = np.abs(moment) / modulus, force / web_area
        equivalent = np.sqrt(bending**2 + 3 * shear**2)
        yield measured(f"beam.{name}.blade.bending_stress", bending.max(), "MPa")
        yield measured(f"beam.{name}.blade.stress", equivalent.max(), "MPa")
        if design.rudder.sole_piece:
            sagging = moment.argmin()
            yield measured(f"beam.{name}.span_moment", moment[sagging], "N·m")
            yield measured(f"beam.{name}.span_stress", bending[sagging], "MPa")

        i, j, k = bending.argmax(), shear.argmax(), equivalent.argmax()
        workings = (
            (
                "bending",
                bending,
                110,
                i,
                f"M/W = {abs(moment[i]) / 1e3:.0f} N·m/{modulus[i] / 1e3:.0f} cm³",
            ),
            ("shear", shear, 50, j, f"Q/A_web = {force[j]:.0f} N/{web_area[j]:.0f} mm²"),
            (
                "equivalent",
                equivalent,
                120,
                k,
                f"√(σ² + 3τ²) = √({bending[k]:.1f}² + 3 × {shear[k]:.1f}²)",
            ),
        )
        for kind, stress, limit, worst, working in workings:
            working += f" ≤ {limit}/k = {limit}/{factor:.4f}; {name}, z = {z[worst]:.0f} mm"
            yield at_most(
                f"blade.{kind}_stress",
                stress[worst],
                limit / factor,
                "MPa",
                _STRESS_CLAUSE,
                working,
            )
