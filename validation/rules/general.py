"""The rudder's area, its loads, and the forces in its beam."""

from collections.abc import Iterator

import numpy as np

from validation import formulas
from validation.design import Design
from validation.findings import Finding, measured


def assess(design: Design) -> Iterator[Finding]:
    yield measured("rule.area", design.rule_area, "m²")
    blade = design.rudder.blade
    for key in ("area", "area_ahead_of_stock"):
        given, drawn = getattr(design, key), getattr(blade, key)
        if given is not None and abs(given - drawn) > 0.01 * blade.area:
            yield (
                f"The loads use rudder.{key} = {given / 1e6:.3g} m², but the blade's own is "
                f"{drawn / 1e6:.3g} m². Remove that key if the blade has changed."
            )
    masses = {"blade": blade.lumps()[:, 2].sum(), "stock": design.rudder.stock.plain_mass}
    for part, mass in masses.items():
        yield measured(f"beam.{part}.mass", mass, "kg")
    yield measured("beam.mass", sum(masses.values()), "kg")
    if design.rules == "GL":
        yield from _area(design)
    for name in design.given_loads:
        given, ruled = design.given_loads[name], design.rule_loads[name]
        yield measured(f"rule.{name}.formula_force", ruled.force, "N")
        yield measured(f"rule.{name}.formula_torque", ruled.torque, "N·m")
        yield (
            f"The load {name} is the case's own, not the rule's: {given.force / 1e3:.1f} kN and "
            f"{abs(given.torque) / 1e6:.2f} kN·m, where the rule has {ruled.force / 1e3:.1f} kN "
            f"and {abs(ruled.torque) / 1e6:.2f} kN·m."
        )
    for name, load in design.loads.items():
        yield measured(f"rule.{name}.force", load.force, "N")
        yield measured(f"rule.{name}.torque", load.torque, "N·m")
        yield measured(f"rule.{name}.lever", load.lever, "mm")
    for name, beam in design.beams.items():
        for bearing, force in beam.reactions.items():
            yield measured(f"beam.{name}.{bearing}_force", force, "N")
        neck_moment = float(beam.statics.moment(beam.statics.heights["neck"]))
        yield measured(f"beam.{name}.neck_moment", neck_moment, "N·m")
        yield measured(f"beam.{name}.deflection", np.abs(beam.deflection).max(), "mm")
        for bearing in ("neck", "upper"):
            slope = np.interp(beam.statics.heights[bearing], beam.z, beam.slope)
            yield measured(f"beam.{name}.{bearing}_slope", slope, "rad")


def _area(design: Design) -> Iterator[Finding]:
    ship, service = design.ship, design.service
    factors = formulas.SHIP_FACTORS[ship.type]
    factors *= 0.9 if design.rudder.horn else 1.0
    factors *= {"high lift": 0.7, "hollow": 0.8, "mixed": 0.8}.get(service.profile_family, 1.0)
    factors *= 1.5 if service.position == "outside propeller jet" else 1.0
    total = formulas.recommended_area(ship.length, ship.draught, factors)
    each = total if ship.rudder_count == 1 else 0.8 * total / ship.rudder_count
    yield measured("rule.recommended_area", total, "m²")
    yield measured("rule.recommended_area_each", each, "m²")
    if (counted := design.rule_area + design.horn_area / 2) < each:
        yield (
            f"The area, {counted / 1e6:.2f} m², is below the {each / 1e6:.2f} m² that GL "
            "recommends for manoeuvring. This is advice, not a check of strength."
        )
