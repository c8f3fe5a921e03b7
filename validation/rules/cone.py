"""The cone coupling, its hub, and the blade's structure round it."""

from collections.abc import Iterator

import numpy as np
import shapely

from fea.stress.beam_section import second_moments_of
from geometry import Blade, Hub, Steel
from validation import formulas
from validation.design import ConeFitting, Design, Key
from validation.findings import OWN_LIMIT, Finding, NotChecked, at_least, at_most, measured
from validation.rules.blade import required_plating
from validation.rules.stock import rule_diameter, yield_moment


def assess(design: Design) -> Iterator[Finding]:
    stock, blade = design.rudder.stock, design.rudder.blade
    if stock.hub and design.cone and isinstance(blade, Blade):
        yield from _cone(design, stock.hub, design.cone)
        yield from _structure(design, blade)


def key_checks(
    design: Design, name: str, key: Key, diameter: float, length: float, hub: Steel
) -> Iterator[Finding]:
    """Of a key in a seat of this mean diameter and length in mm."""
    wall = (diameter - design.rudder.stock.bore) / 2
    for size, most, working in (
        (key.length, length, "the key's length, against its seat's"),
        (key.width, diameter / 2, "the key's width, against half its shaft"),
        (key.depth, wall / 2, "the keyway's depth, against half the shaft's wall or radius"),
    ):
        yield at_most(f"{name}.key_fit", size, most, "mm", OWN_LIMIT, working)
    moment, strength = yield_moment(design), key.material.yield_strength
    weakest = min(strength, hub.yield_strength, design.rudder.stock.material.yield_strength)
    shear, bearing = formulas.key_areas(moment, diameter, strength, weakest)
    working = (
        f"a_s = 17.55 Q_F/(d_k ReH) = 17.55 × {moment / 1e3:.0f}/({diameter:.0f} × {strength:g})"
    )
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
    mean, length = (top + end) / 2, min(fitting.contact_length or hub.length, hub.length)
    if fitting.contact_length:
        working = "the length that bears, against the hub's"
        yield at_most(
            "cone.contact_fit", fitting.contact_length, hub.length, "mm", OWN_LIMIT, working
        )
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
        yield from key_checks(design, "cone", key, mean, length, hub.material)
    yield from _nut(design, fitting)
    yield from _push_up(design, hub, fitting, mean, length)


def _nut(design: Design, fitting: ConeFitting) -> Iterator[Finding]:
    stock, blade = design.rudder.stock, design.rudder.blade
    assert isinstance(blade, Blade) and blade.hub
    top, end = stock.diameter, stock.cone_end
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
    working = "the thread, against the cone's small end"
    yield at_most("cone.thread_fit", thread, end, "mm", OWN_LIMIT, working)
    if stock.bore:
        working = "the bore, against 0.8 of the thread, which leaves a wall under its root"
        yield at_most("cone.bore_fit", stock.bore, 0.8 * thread, "mm", OWN_LIMIT, working)
    below = -blade.hub.bottom
    clearance = blade.room_at_stock(max(below - height, -blade.span), below, at_axis=True)
    widest = min(clearance.width, -2 * max(clearance.fore), 2 * min(clearance.aft))
    for size, most, working in (
        (outer, widest, "the nut's diameter, against the room between webs and skins"),
        (
            height,
            below - blade.level_below(below),
            "the nut's height, against the bay under the hub",
        ),
    ):
        yield at_most("cone.nut_room", size, most, "mm", OWN_LIMIT, working)


def _push_up(
    design: Design, hub: Hub, fitting: ConeFitting, mean: float, length: float
) -> Iterator[Finding]:
    stock = design.rudder.stock
    # With a key, friction need carry only half the yield moment (UR S10.6.3.4).
    torque = yield_moment(design) / (2 if fitting.key else 1)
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
    hollow, modulus = stock.bore / mean, hub.material.youngs_modulus
    if hollow:
        bending = 3.5 * moment / (mean * length**2)
        crushing = max(0.95 * stock.material.yield_strength * (1 - hollow**2) / 2 - bending, 0.01)
        working = f"p ≤ 0.95 ReH (1 − β²)/2 − p_b, or the bore yields; β = {hollow:.3f}"
        yield at_most("cone.bore_pressure", required, crushing, "MPa", OWN_LIMIT, working)
        permitted = min(permitted, crushing)
    least, greatest = (
        formulas.push_up_length(pressure, mean, ratio, hub.taper, modulus, hollow)
        for pressure in (required, permitted)
    )
    yield measured("rule.cone.least_push_up_length", least, "mm")
    yield measured("rule.cone.greatest_push_up_length", greatest, "mm")

    pressure, clause = required, "UR S10.6.4.3"
    if travel := fitting.push_up_length:
        working = f"Δl_1 ≤ Δl ≤ Δl_2, for {required:.1f} and {permitted:.1f} MPa"
        yield at_least("cone.least_push_up_length", travel, least, "mm", clause, working)
        yield at_most("cone.greatest_push_up_length", travel, greatest, "mm", clause, working)
        compliance = formulas.push_up_compliance(mean, ratio, hollow, modulus)
        fitted = required + (travel - least) * hub.taper / compliance
        yield measured("rule.cone.fitted_pressure", max(fitted, 0.0), "MPa")
        pressure = max(required, fitted)
    else:
        yield NotChecked(
            "The cone's push-up, since coupling.push_up_length is not given. It must lie between "
            f"{least:.2f} and {greatest:.2f} mm."
        )
    if not fitting.key:
        force = formulas.push_up_force(pressure, mean, length, hub.taper)
        yield measured("rule.cone.push_up_force", force, "N")
        if fitting.push_up_force:
            working = (
                f"P_e = p d_m π l (c/2 + 0.02) = {pressure:.2f} × {mean:.1f} π × {length:.1f} "
                f"({hub.taper:.4f}/2 + 0.02)"
            )
            yield at_least("cone.push_up_force", fitting.push_up_force, force, "N", clause, working)


def _structure(design: Design, blade: Blade) -> Iterator[Finding]:
    bay, fitting = blade.hub, design.cone
    assert bay and fitting
    plating, diameter = required_plating(design), rule_diameter(design)
    ratio = ((1.3, 1.6), (1.2, 1.4))[design.rudder.sole_piece is not None][fitting.has_opening]
    spacing = bay.bottom - bay.top
    horizontal = formulas.solid_part_web(plating, diameter, spacing)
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
    factors = design.plate_factor(blade.material) / formulas.casting_factor(
        design.rudder.stock.material
    )
    required = 0.1 * opening * diameter**3 * (1 - spacing / height) ** 2 * factors
    working = (
        f"W_s = c_s d³ (1 − H_X/H_E)² k/k_s/10⁴ = {opening} × {diameter:.1f}³ (1 − "
        f"{spacing:g}/{height:g})² × {factors:.3f}/10⁴"
    )
    yield at_least("hub.section_modulus", modulus, required, "cm³", "UR S10.5.3.3", working)
