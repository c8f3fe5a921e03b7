"""The cone coupling, its hub, and the blade's structure round it."""

from collections.abc import Iterator

import numpy as np
import shapely

from fea.beam_section import second_moments_of
from geometry import Blade, Hub, Steel
from validation import formulas
from validation.design import ConeFitting, Design, Key
from validation.findings import Finding, at_least, at_most, measured
from validation.rules.blade import required_plating
from validation.rules.stock import rule_diameter, yield_moment


def assess(design: Design) -> Iterator[Finding]:
    stock, blade = design.rudder.stock, design.rudder.blade
    if stock.hub and design.cone and isinstance(blade, Blade):
        yield from _cone(design, stock.hub, design.cone)
        yield from _structure(design, blade)


def key_checks(
    design: Design, name: str, key: Key, diameter: float, hub: Steel
) -> Iterator[Finding]:
    moment, own = yield_moment(design), key.material.yield_strength
    weakest = min(own, hub.yield_strength, design.rudder.stock.material.yield_strength)
    shear, bearing = formulas.key_areas(moment, diameter, own, weakest)
    working = f"a_s = 17.55 Q_F/(d_k ReH) = 17.55 × {moment / 1e3:.0f}/({diameter:.0f} × {own:g})"
    yield at_least(
        f"{name}.key_shear_area", key.length * key.width, shear, "cm²", "UR S10.6.3.2", working
    )
    working = f"a_k = 5 Q_F/(d_k ReH) = 5 × {moment / 1e3:.0f}/({diameter:.0f} × {weakest:g})"
    yield at_least(
        f"{name}.key_bearing_area", key.length * key.depth, bearing, "cm²", "UR S10.6.3.2", working
    )


def _cone(design: Design, hub: Hub, fitting: ConeFitting) -> Iterator[Finding]:
    stock, key = design.rudder.stock, fitting.key
    top, end = stock.diameter, stock.cone_end
    mean, length = (top + end) / 2, hub.length
    steepest, slenderest, clause = (8, 12, "UR S10.6.3.1") if key else (12, 20, "UR S10.6.4.1")
    yield at_least(
        "cone.taper_steepest", 1 / hub.taper, steepest, "", clause, f"1:{steepest} at the most"
    )
    yield at_most(
        "cone.taper_slenderest",
        1 / hub.taper,
        slenderest,
        "",
        clause,
        f"1:{slenderest} at the least",
    )
    yield at_least(
        "cone.length", length, 1.5 * top, "mm", "UR S10.6.3.1", f"1.5 d0 = 1.5 × {top:g}"
    )
    yield at_least(
        "cone.hub_diameter",
        hub.outer_diameter,
        1.25 * top,
        "mm",
        "UR S10.6.4.2",
        f"1.25 d0 = 1.25 × {top:g}",
    )
    if key:
        yield from key_checks(design, "cone", key, mean, hub.material)
    thread, height, outer = fitting.nut
    yield at_least(
        "cone.nut_thread", thread, 0.65 * top, "mm", "UR S10.6.3.3", f"0.65 d0 = 0.65 × {top:g}"
    )
    yield at_least(
        "cone.nut_height", height, 0.6 * thread, "mm", "UR S10.6.3.3", f"0.6 d_g = 0.6 × {thread:g}"
    )
    working = f"max(1.2 d_u, 1.5 d_g) = max(1.2 × {end:.1f}, 1.5 × {thread:g})"
    yield at_least(
        "cone.nut_diameter", outer, max(1.2 * end, 1.5 * thread), "mm", "UR S10.6.3.3", working
    )

    # With a key, friction need carry only half the yield moment (UR S10.6.3.4).
    torque = yield_moment(design) / (2 if key else 1)
    moment = max(
        abs(float(beam.statics.moment(design.rudder.joint + 1e-6)))
        for beam in design.beams.values()
    )
    ratio, strength = mean / hub.outer_diameter, hub.material.yield_strength
    required = formulas.push_up_pressure(torque, moment, mean, length)
    permitted = formulas.permissible_cone_pressure(strength, ratio, moment, mean, length)
    working = (
        "max(2 Q/(d_m² l π 0.15), 6 M_c/(l² d_m)) ≤ 0.95 ReH (1 − α²)/√(3 + α⁴) − 3.5 "
        "M_c/(d_m l²) "
        f"with Q = {torque / 1e3:.0f} and M_c = {moment / 1e3:.0f} N·m, d_m = {mean:.1f}, "
        f"l = {length:.1f}, α = {ratio:.3f}, ReH = {strength:g}"
    )
    # Bending alone can use up the hub's strength; the limit must stay above zero to show that.
    permitted = max(permitted, 0.01)
    yield at_most("cone.push_up_pressure", required, permitted, "MPa", "UR S10.6.4.2", working)
    for name, pressure in (("least", required), ("greatest", permitted)):
        travel = formulas.push_up_length(
            pressure, mean, ratio, hub.taper, hub.material.youngs_modulus
        )
        yield measured(f"rule.cone.{name}_push_up_length", travel, "mm")


def _structure(design: Design, blade: Blade) -> Iterator[Finding]:
    bay, fitting = blade.hub, design.cone
    assert bay and fitting
    plating, diameter = required_plating(design), rule_diameter(design)
    ratio = ((1.3, 1.6), (1.2, 1.4))[design.rudder.sole_piece is not None][fitting.has_opening]
    spacing = bay.bottom - bay.top
    horizontal = max(1.2 * plating, 0.045 * diameter**2 / spacing)
    working = (
        f"max(1.2 t, 0.045 d²/s_H) = max(1.2 × {plating:.2f}, 0.045 × {diameter:.1f}²/{spacing:g})"
    )
    for depth in (bay.top, bay.bottom):
        yield at_least(
            "hub.horizontal_webs",
            blade.plate_at(depth)[1],
            horizontal,
            "mm",
            "UR S10.5.3.4",
            working,
        )
    yield at_least("hub.plating", bay.plating, horizontal, "mm", "UR S10.5.3.4", working)
    yield at_least(
        "hub.plating",
        bay.plating,
        ratio * plating,
        "mm",
        "UR S10.5.3.5",
        f"{ratio} t = {ratio} × {plating:.2f}",
    )

    # At the hub's lower edge: both webs, and the plating between them and a third of H_X beyond.
    z, height = -bay.bottom, blade.span - bay.top
    webs = blade.x_at(np.array(blade.web_fractions)[list(blade.webs_at_stock)], z)
    outline, reach = blade.outline(z), float(blade.chord(z))
    thicker = (outline - outline.buffer(-bay.plating)) & shapely.box(
        webs[0], -reach, webs[1], reach
    )
    steel = (blade.steel(z) | thicker) & shapely.box(
        webs[0] - spacing / 3, -reach, webs[1] + spacing / 3, reach
    )
    modulus = float(second_moments_of(steel)[1, 1]) / steel.bounds[3]
    opening = 1.5 if fitting.has_opening else 1.0
    factors = design.plate_factor(blade.material) / formulas.forging_factor(
        design.rudder.stock.material
    )
    required = 0.1 * opening * diameter**3 * (1 - spacing / height) ** 2 * factors
    working = (
        f"W_s = c_s d³ (1 − H_X/H_E)² k/k_s/10⁴ = {opening} × {diameter:.1f}³ (1 − "
        f"{spacing:g}/{height:g})² × {factors:.3f}/10⁴"
    )
    yield at_least("hub.section_modulus", modulus, required, "cm³", "UR S10.5.3.3", working)
