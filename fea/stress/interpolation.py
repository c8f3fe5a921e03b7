"""From the stress points to any place in the material."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fea.base.arrays import Array, format_point
from fea.base.errors import InputError
from fea.base.libraries import sparse
from fea.conditions.sections import Assignment
from fea.elements import ELEMENTS
from fea.mesh.connectivity import Block
from fea.mesh.locate import Location, locate
from fea.stress.recovery import StressPoints


def sampled(points: StressPoints, blocks: Sequence[Block], places: Array) -> tuple[Array, Location]:
    """Each place's element among some, and where it lies in it. The nodes are stress points."""
    cells = [(ELEMENTS[block.kind].shape, block.nodes) for block in blocks]
    found = locate(cells, points.mesh.nodes, places, thorough=True)
    elements = np.concatenate([block.elements for block in blocks])[found.cell]
    return elements, found._replace(nodes=points.at(elements, found.nodes))


def interpolation(
    assignment: Assignment, points: StressPoints, places: Array, region: str | None
) -> sparse.csr_array:
    """For each place, the share of each stress point in its value."""
    mesh = assignment.mesh
    elements, found = sampled(points, list(mesh.blocks(mesh.elements_of(region))), places)
    # A point of a curved surface can lie a little outside its mesh.
    reach = 0.05 * np.ptp(mesh.nodes[points.nodes[found.nodes]], axis=1).max(axis=1)
    reach += (assignment.thickness / 2 + np.abs(assignment.offset))[elements]
    for place in places[found.distance > reach][:1]:
        where = "the model" if region is None else f'"{region}"'
        raise InputError(f"The point {format_point(place)} is not in {where}.")
    starts = found.nodes.shape[1] * np.arange(len(places) + 1)
    return sparse.csr_array(
        (found.values.ravel(), found.nodes.ravel(), starts), (len(places), len(points.keys))
    )
