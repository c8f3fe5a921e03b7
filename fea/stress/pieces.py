"""A solid region as a mesh of its own, which is the same object in every model that holds it.

So the cuts, wall lines and windows that are kept on it serve again when another part has changed.
"""

from typing import NamedTuple

import numpy as np

from fea.base.arrays import Array
from fea.base.reuse import Recent, kept
from fea.conditions.sections import Assignment
from fea.elements import ELEMENTS
from fea.mesh.connectivity import Region
from fea.mesh.mesh import Mesh
from fea.stress.recovery import points_of, rows_in_kind

_MOST_NODES = 20_000
_PIECES = Recent[Assignment](24)


class Piece(NamedTuple):
    """With the numbers that its nodes, stress points and elements have in the whole."""

    assignment: Assignment
    nodes: Array
    points: Array
    elements: Array
    rows: dict[str, Array]
    """Its elements among those of each kind."""


@kept
def piece_of(whole: Assignment, region: str | None) -> Piece | None:
    """None for shells, which change with every plate, and for what is too large to keep."""
    mesh, elements = whole.mesh, whole.mesh.elements_of(region)
    blocks = list(mesh.blocks(elements))
    if region is None or any(ELEMENTS[block.kind].freedoms == 6 for block in blocks):
        return None
    nodes = np.unique(np.concatenate([block.nodes.ravel() for block in blocks]))
    if len(nodes) > _MOST_NODES:
        return None
    cells = {block.kind: np.searchsorted(nodes, block.nodes) for block in blocks}
    used, index = np.unique(whole.index[elements], return_inverse=True)
    names, sections = tuple(whole.names[i] for i in used), tuple(whole.sections[i] for i in used)

    def made() -> Assignment:
        own = Mesh(mesh.nodes[nodes], cells, {region: Region(np.arange(len(elements)))})
        return Assignment(own, names, sections, index)

    content = [array.tobytes() for array in (mesh.nodes[nodes], index, *cells.values())]
    assignment = _PIECES.get((region, names, sections, list(cells), content), made)
    rows = {block.kind: rows_in_kind(mesh, block) for block in blocks}
    return Piece(assignment, nodes, points_of(whole).of_region(region), elements, rows)
