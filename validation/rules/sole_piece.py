"""The sole piece and the pintle's housing in it."""

from collections.abc import Iterator

from loads.rule import sole_piece_spring
from validation import formulas
from validation.design import Design
from validation.findings import Finding, at_least, at_most, measured

_CLAUSE = "UR S10.9.1"


def assess(design: Design) -> Iterator[Finding]:
    sole = design.rudder.sole_piece
    if not sole:
        return
    factor, force = design.plate_factor(sole.material), design.bearing_force("pintle")
    spring = sole_piece_spring(sole.second_moment_z, sole.length)
    yield measured("rule.sole_piece.spring", spring, "N/mm")
    yield measured("rule.sole_piece.allowable_stress", 115 / factor, "MPa")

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
        own = abs(beam.reactions["pintle"])
        bending, shear = own * sole.length / modulus_z, own / sole.area
        stress = formulas.equivalent_stress(bending, shear)
        yield measured(f"beam.{name}.sole_piece.stress", stress, "MPa")
        working = f"√(σ² + 3τ²) = √({bending:.1f}² + 3 × {shear:.1f}²) ≤ 115/{factor:.4f}; {name}"
        yield at_most(
            "sole_piece.equivalent_stress", stress, 115 / factor, "MPa", "UR S10.9.1.1", working
        )

    diameter, wall = design.bushes["pintle"].diameter, (sole.housing_diameter - sole.bore) / 2
    yield at_least(
        "pintle_housing.length", sole.housing_length, diameter, "mm", "UR S10.7.4", "l ≥ d_p"
    )
    working = f"0.25 d_p = 0.25 × {diameter:g}"
    yield at_least("pintle_housing.wall", wall, diameter / 4, "mm", "UR S10.7.4", working)
