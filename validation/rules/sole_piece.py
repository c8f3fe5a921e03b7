"""The sole piece."""

from collections.abc import Iterator

from loads.springs import sole_piece_spring
from validation import formulas
from validation.design import Design
from validation.findings import OWN_LIMIT, Finding, allowable, at_least, at_most, measured
from validation.machine_design import weld_leg, weld_line_forces

_CLAUSE = "UR S10.9.1"


def assess(design: Design) -> Iterator[Finding]:
    sole = design.rudder.sole_piece
    if not sole:
        return
    factor, force = design.factor_of("sole_piece"), design.bearing_force("pintle")
    spring = sole_piece_spring(sole.second_moment_z, sole.length)
    yield measured("rule.sole_piece.spring", spring, "N/mm")
    yield allowable("sole_piece", 115 / factor, "UR S10.9.1.1")

    modulus_z = sole.second_moment_z / (sole.width / 2)
    modulus_y = sole.second_moment_y / (sole.height / 2)
    required = formulas.sole_piece_modulus(force, sole.length, factor)
    working = f"W_z = B1 x k/80 = {force:.0f} × {sole.length / 1e3:g} × {factor:.4f}/80"
    yield at_least("sole_piece.modulus_z", modulus_z, required, "cm³", _CLAUSE, working)
    working = f"W_y = W_z/2 = {required / 1e3:.1f}/2"
    yield at_least("sole_piece.modulus_y", modulus_y, required / 2, "cm³", _CLAUSE, working)
    working = f"A_s = B1 k/48 = {force:.0f} × {factor:.4f}/48"
    area = formulas.sole_piece_area(force, factor)
    yield at_least("sole_piece.area", sole.area, area, "mm²", _CLAUSE, working)
    for name, beam in design.beams.items():
        reaction = abs(beam.reactions["pintle"])
        bending, shear = reaction * sole.length / modulus_z, reaction / sole.area
        stress = formulas.equivalent_stress(bending, shear)
        yield measured(f"beam.{name}.sole_piece.stress", stress, "MPa")
        working = f"√(σ² + 3τ²) = √({bending:.1f}² + 3 × {shear:.1f}²) ≤ 115/{factor:.4f}; {name}"
        yield at_most(
            "sole_piece.equivalent_stress", stress, 115 / factor, "MPa", "UR S10.9.1.1", working
        )

    if weld := design.weld:
        lines = weld_line_forces(sole.height, sole.width, force, force * sole.length)
        working = f"√({lines[0]:.0f}² + {lines[1]:.0f}²) N/mm/(0.707 × {weld.allowable:g} MPa)"
        yield at_least(
            "sole_piece.weld_leg",
            weld.leg,
            weld_leg(lines, weld.allowable),
            "mm",
            OWN_LIMIT,
            working,
        )
