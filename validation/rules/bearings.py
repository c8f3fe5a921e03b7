"""The pintle, and the bearings of pintle and stock."""

from collections.abc import Iterator

from geometry import Pintle
from validation import formulas
from validation.design import Design
from validation.findings import Finding, at_least, at_most, measured


def assess(design: Design) -> Iterator[Finding]:
    rudder = design.rudder
    if rudder.pintle:
        yield from _pintle(design, rudder.pintle)
    for bearing, seat in rudder.bearings.items():
        shaft = rudder.pintle if rudder.pintle and bearing == "pintle" else rudder.stock
        yield from _bearing(design, bearing, float(shaft.diameter_at(seat.z)))


def _pintle(design: Design, pintle: Pintle) -> Iterator[Finding]:
    force, factor = design.bearing_force("pintle"), formulas.forging_factor(pintle.material)
    required = formulas.pintle_diameter(force, factor)
    yield measured("rule.pintle.material_factor", factor, "")
    yield measured("rule.pintle.required_diameter", required, "mm")
    working = f"d_p = 0.35 √(B k_r) = 0.35 √({force:.0f} × {factor:.4f})"
    yield at_least("pintle.diameter", pintle.diameter, required, "mm", "UR S10.7.1", working)
    housing, sliding = (
        design.rudder.sole_piece or design.rudder.horn,
        design.bushes["pintle"].diameter,
    )
    assert housing
    yield at_least(
        "pintle_housing.length", housing.housing_length, sliding, "mm", "UR S10.7.4", "l ≥ d_p"
    )
    wall, working = (housing.housing_diameter - housing.bore) / 2, f"0.25 d_p = 0.25 × {sliding:g}"
    yield at_least("pintle_housing.wall", wall, sliding / 4, "mm", "UR S10.7.4", working)
    for name, beam in design.beams.items():
        plate = (
            design.rudder.blade.strips[0].top if design.rudder.horn else -design.rudder.blade.span
        )
        moment = beam.reactions["pintle"] * (plate - pintle.bearing.z)
        stress = formulas.shaft_stresses(moment, 0, pintle.diameter)[0]
        yield measured(f"beam.{name}.pintle.stress", stress, "MPa")
        if stress > 118 / factor:
            yield (
                f"The pintle bends to {stress:.0f} MPa {name}. The rule sizes a pintle by its "
                f"force alone, but would allow a stock of this steel only {118 / factor:.0f} MPa."
            )


def _bearing(design: Design, bearing: str, shaft: float) -> Iterator[Finding]:
    name, bush = f"{bearing}_bearing", design.bushes[bearing]
    force, length = design.bearing_force(bearing), design.rudder.bearings[bearing].length
    allowed = formulas.BEARING_PRESSURES[bush.material]
    working = f"B/(l d) = {force:.0f}/({length:g} × {bush.diameter:g}), on a {bush.material} bush"
    pressure = force / (length * bush.diameter)
    yield at_most(f"{name}.pressure", pressure, allowed, "MPa", "UR S10.8.2", working)
    working = f"l/d = {length:g}/{bush.diameter:g}"
    yield at_most(f"{name}.length_ratio", length / bush.diameter, 1.2, "", "UR S10.8.3", working)

    least, clause, working = 8.0, "UR S10.8.1.1", "8 mm, and 22 mm for a bush of lignum vitae"
    if bearing == "pintle":
        yield at_least(f"{name}.length", length, bush.diameter, "mm", "UR S10.8.3", "L_p ≥ D_p")
        least, clause = max(least, formulas.liner_thickness(force)), "UR S10.8.1.2"
        working = f"0.01 √B = 0.01 √{force:.0f}, and at least {working}"
    least_bush = max(least, 22.0) if bush.material == "lignum vitae" else least
    yield measured(f"rule.{name}.required_bush_thickness", least_bush, "mm")
    if bush.thickness:
        yield at_least(f"{name}.bush_thickness", bush.thickness, least_bush, "mm", clause, working)
    liner = (bush.diameter - shaft) / 2
    if liner > 1e-6:
        yield at_least(f"{name}.liner_thickness", liner, least, "mm", clause, working)
    elif shaft >= 200:
        yield f"The {bearing} bearing has no liner; UR S10.8.1.1 asks for one from 200 mm up."
