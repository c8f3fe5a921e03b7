"""The tiller, its key and the steering cylinder, under the largest rudder torque."""

from collections.abc import Iterator

import numpy as np

from validation import formulas, machine_design
from validation.design import Cylinder, Design
from validation.findings import OWN_LIMIT, Finding, allowable, at_least, at_most, measured
from validation.rules.cone import key_checks


def assess(design: Design) -> Iterator[Finding]:
    tiller = design.rudder.tiller
    if not tiller:
        return
    limit = 118 / formulas.casting_factor(tiller.material)
    yield allowable("tiller", limit, OWN_LIMIT)
    yield measured("rule.tiller.ram_force", tiller.ram_force(design.largest_torque), "N")
    distances = np.linspace(0, tiller.arm - tiller.root, 50)
    widths = np.linspace(tiller.width / 2, tiller.width, 50)
    for name, load in design.loads.items():
        force = tiller.ram_force(load.torque)
        shear = force / (tiller.thickness * widths)
        bending = 6 * shear * distances / widths
        worst = (bending**2 + 3 * shear**2).argmax()
        stress = formulas.equivalent_stress(bending[worst], shear[worst])
        yield measured(f"beam.{name}.tiller.stress", stress, "MPa")
        working = (
            f"√({bending[worst]:.1f}² + 3 × {shear[worst]:.1f}²) ≤ 118/k_r, as for the stock; "
            f"{name}"
        )
        yield at_most("tiller.arm_stress", stress, limit, "MPa", OWN_LIMIT, working)
    hub = machine_design.tube_stress(design.largest_torque, tiller.hub_diameter, tiller.bore) / 2
    working = "16 Q_R D/(π (D⁴ − d⁴)) ≤ 68/k_r, as for the stock"
    yield at_most("tiller.hub_shear", hub, limit * 68 / 118, "MPa", OWN_LIMIT, working)
    if design.tiller_key:
        yield from key_checks(
            design, "tiller", design.tiller_key, tiller.bore, tiller.seat.length, tiller.material
        )
    if design.cylinder:
        yield from _cylinder(design.cylinder, tiller.ram_force(design.largest_torque))


def _cylinder(cylinder: Cylinder, force: float) -> Iterator[Finding]:
    steel, rod = cylinder.material, cylinder.rod_diameter
    bore = machine_design.cylinder_bore(force, cylinder.pressure, cylinder.efficiency)
    working = (
        f"√(4 F/(π p η)) = √(4 × {force:.0f}/(π × {cylinder.pressure:g} × {cylinder.efficiency:g}))"
    )
    yield at_least("steering.bore", cylinder.bore, bore, "mm", OWN_LIMIT, working)
    least = machine_design.rod_diameter_in_compression(
        force, steel.yield_strength / cylinder.safety
    )
    working = (
        f"√(4 F S/(π ReH)) = √(4 × {force:.0f} × {cylinder.safety:g}/(π × "
        f"{steel.yield_strength:g}))"
    )
    yield at_least("steering.rod_compression", rod, least, "mm", OWN_LIMIT, working)
    least = machine_design.rod_diameter_in_buckling(
        force, cylinder.buckling_length, steel.youngs_modulus, cylinder.safety
    )
    working = (
        f"(64 F S l²/(π³ E))^¼ with F = {force:.0f} N, S = {cylinder.safety:g}, l = "
        f"{cylinder.buckling_length:g} mm"
    )
    yield at_least("steering.rod_buckling", rod, least, "mm", OWN_LIMIT, working)
