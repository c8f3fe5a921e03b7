"""Which bodies and zones of a rudder a mesh holds."""

import numpy as np

import fea
from fea.base.arrays import Vector
from fea.elements import ELEMENTS
from fea.mesh.locate import locate
from geometry import Blade, Rudder
from geometry.bodies import Body, Cuts


def bodies_in(rudder: Rudder, mesh: fea.Mesh) -> dict[str, Body]:
    return {name: body for name, body in rudder.bodies().items() if name in mesh.regions}


def plate_at(result: fea.Result, place: Vector) -> str:
    """The region of the blade's plate that lies nearest to a place."""
    mesh, assignment = result.mesh, result.model.assignment
    blocks = list(mesh.blocks(mesh.elements_of("blade")))
    cells = [(ELEMENTS[block.kind].shape, block.nodes) for block in blocks]
    cell = locate(cells, mesh.nodes, np.array([place]), thorough=True).cell[0]
    return assignment.names[assignment.index[np.concatenate([b.elements for b in blocks])[cell]]]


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
