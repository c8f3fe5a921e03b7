"""One part by itself, under the forces that the beam gives it."""

import numpy as np

import fea
import loads
from fea.errors import suggest
from geometry.rudder import HUB_FACES, in_the_hull
from validation.design import Design

# A coupling is meshed with its shaft.
_MESHED_WITH = {"flange": "stock", "hub": "stock", "pintle_flange": "pintle"}


def part_model(design: Design, name: str, mesh_size: float | None = None) -> fea.Model:
    """The part, held where its load leaves it, with one load case for each of the design's."""
    rudder = design.rudder
    known = [*rudder.parts, *(own for own in _MESHED_WITH if own in rudder.sections)]
    if name not in known:
        raise fea.InputError(f'This rudder has no part "{name}". {suggest(name, known)}')
    name = _MESHED_WITH.get(name, name)
    part = rudder.parts[name]
    model = part.model(rudder.size_of(part, mesh_size))
    held = {
        "blade": "blade.top_flange",
        "stock": "stock.foot",
        "pintle": "pintle.foot",
        "tiller": "tiller.bore",
    }
    region = held.get(name, "")
    if name == "blade" and rudder.stock.hub:
        plates = [model.mesh.elements_of(f"blade.hub_{face}") for face in HUB_FACES]
        model = fea.Model(
            model.mesh.with_regions({region: fea.Region(np.concatenate(plates))}), part.sections
        )
    model = model.support(region) if region else in_the_hull(model, name)

    for case, load in design.loads.items():
        model, reactions = model.case(case), design.beams[case].reactions
        for bearing, force in reactions.items():
            centre = (0, 0, rudder.bearings[bearing].z)
            on_blade = "blade.bottom_flange" if bearing == "pintle" else None
            for place, sign in (
                (rudder.journals[bearing], 1),
                (rudder.housings.get(bearing), -1),
                (on_blade, 1),
            ):
                if place in model.mesh.regions:
                    model = model.force(str(place), (0, sign * force, 0), at=centre)
        if name == "blade":
            model = loads.with_rudder_pressure(model, rudder.blade, load)
        elif name == "stock":
            model = model.moment("stock.tiller", (0, 0, -load.torque))
        elif rudder.tiller and name == "tiller":
            model = model.force("tiller.end", (0, load.torque / rudder.tiller.arm, 0))
    return model
