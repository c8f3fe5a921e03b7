"""Which bodies and zones of a rudder a mesh holds."""

import numpy as np

import fea
from geometry import Blade, Rudder
from geometry.bodies import Body, Cuts


def bodies_in(rudder: Rudder, mesh: fea.Mesh) -> dict[str, Body]:
    return {name: body for name, body in rudder.bodies().items() if name in mesh.regions}


def has_recess(rudder: Rudder) -> bool:
    return isinstance(rudder.blade, Blade) and rudder.blade.cut_out is not None


def recess_cuts(blade: Blade) -> tuple[Cuts, Cuts]:
    """The blade's sections in a horn's recess, and those outside it."""
    cut, stations = blade.cut_out, blade.stations()
    assert cut
    outside = stations[(stations < -cut.bottom) | (stations > -cut.top)]
    return (
        Cuts("blade", 2, np.linspace(1 - cut.bottom, -1 - cut.top, 7)),
        Cuts("blade", 2, np.append(outside, [-1 - cut.bottom, 1 - cut.top])),
    )
