"""The trunk. It is taken as a plain tube from the hull, with no credit for its brackets."""

from collections.abc import Iterator

from validation import formulas
from validation.design import Design
from validation.findings import Finding, at_most, measured
from validation.machine_design import tube_stress


def assess(design: Design) -> Iterator[Finding]:
    trunk = design.rudder.trunk
    if not trunk:
        return
    factor, strength = (
        max(formulas.plate_factor(trunk.material), 0.7),
        trunk.material.yield_strength,
    )
    yield measured("rule.trunk.allowable_bending", 80 / factor, "MPa")
    yield measured("rule.trunk.allowable_stress", 0.35 * strength, "MPa")
    for name, beam in design.beams.items():
        force = abs(beam.reactions["neck"])
        bending, shear = (
            tube_stress(force * trunk.length, trunk.diameter, trunk.bore),
            force / trunk.area,
        )
        stress = formulas.equivalent_stress(bending, shear)
        yield measured(f"beam.{name}.trunk.stress", stress, "MPa")
        working = (
            f"B2 l/W = {force:.0f} × "
            f"{trunk.length:g}/{2 * trunk.second_moment / trunk.diameter:.4g} ≤ "
            f"80/{factor:.4f}; {name}"
        )
        yield at_most("trunk.bending_stress", bending, 80 / factor, "MPa", "UR S10.9.3.2", working)
        working = (
            f"√(σ² + 3τ²) = √({bending:.1f}² + 3 × {shear:.1f}²) ≤ 0.35 × {strength:g}; {name}"
        )
        yield at_most(
            "trunk.equivalent_stress", stress, 0.35 * strength, "MPa", "UR S10.9.3.2", working
        )
