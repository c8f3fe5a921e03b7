"""Refining a mesh of shells where it is needed, with no hanging node."""

from collections.abc import Callable

import numpy as np

from fea.base.arrays import Array, row_labels
from fea.mesh.connectivity import Region
from fea.mesh.mesh import Mesh

# The children of an element, by which of its sides are halved. Places count its corners, then the
# middles of its sides, then its centre. Any other pattern is one of these, turned.
_CHILDREN: dict[tuple[int, ...], list[tuple[int, ...]]] = {
    (0, 0, 0): [(0, 1, 2)],
    (1, 0, 0): [(0, 3, 2), (3, 1, 2)],
    (1, 1, 0): [(3, 1, 4), (0, 3, 4, 2)],
    (1, 1, 1): [(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)],
    (0, 0, 0, 0): [(0, 1, 2, 3)],
    (1, 0, 0, 0): [(0, 4, 3), (4, 1, 2), (4, 2, 3)],
    (1, 0, 1, 0): [(0, 4, 6, 3), (4, 1, 2, 6)],
    (1, 1, 0, 0): [(4, 1, 5, 8), (0, 4, 8, 3), (8, 5, 2, 3)],
    (1, 1, 1, 0): [(4, 1, 5, 8), (8, 5, 2, 6), (0, 4, 8), (8, 6, 3), (0, 8, 3)],
    (1, 1, 1, 1): [(0, 4, 8, 7), (4, 1, 5, 8), (8, 5, 2, 6), (7, 8, 6, 3)],
}


def refined(mesh: Mesh, where: Callable[[Array], Array]) -> Mesh:
    """Halve the sides of the shells at whose centres (element, xyz) `where` holds.

    Their neighbours are split to match. The old nodes keep their numbers and the new ones follow.
    Only regions of elements are kept.
    """
    blocks, chosen = list(mesh.blocks()), where(mesh.centres)
    sides = [np.stack([b.nodes, np.roll(b.nodes, -1, axis=1)], axis=-1) for b in blocks]
    ends = np.sort(np.vstack([side.reshape(-1, 2) for side in sides]), axis=1)
    labels = row_labels(ends)
    by_block = np.split(labels, np.cumsum([block.nodes.size for block in blocks])[:-1])
    edges: list[Array] = [
        label.reshape(b.nodes.shape) for label, b in zip(by_block, blocks, strict=True)
    ]
    halved = np.zeros(labels.max() + 1, dtype=bool)
    for block, edge in zip(blocks, edges, strict=True):
        halved[edge[chosen[block.elements]]] = True
    middles = np.zeros((len(halved), 3))
    middles[labels] = mesh.nodes[ends].mean(axis=1)

    cells, parents = [], []
    for block, edge in zip(blocks, edges, strict=True):
        centres = len(mesh.nodes) + len(middles) + block.elements[:, None]
        waiting = np.ones(len(edge), dtype=bool)
        for turn in range(edge.shape[1]):
            corners, turned = (np.roll(array, -turn, axis=1) for array in (block.nodes, edge))
            places = np.hstack([corners, len(mesh.nodes) + turned, centres])
            for pattern, children in _CHILDREN.items():
                if len(pattern) == edge.shape[1]:
                    fits = waiting & (halved[turned] == pattern).all(axis=1)
                    waiting &= ~fits
                    cells += [places[fits][:, child] for child in children]
                    parents += [block.elements[fits]] * len(children)
    return rebuilt(mesh, np.vstack([mesh.nodes, middles, mesh.centres]), cells, parents)


def rebuilt(mesh: Mesh, nodes: Array, cells: list[Array], parents: list[Array]) -> Mesh:
    """A mesh of new triangles and quadrangles, each in the regions of its parent element."""
    kinds, origins = {}, []
    for kind, width in (("quad4", 4), ("tri3", 3)):
        fitting = [index for index, array in enumerate(cells) if array.shape[1] == width]
        kinds[kind] = np.vstack([np.zeros((0, width), dtype=int), *(cells[i] for i in fitting)])
        origins += [parents[index] for index in fitting]
    origin = np.concatenate(origins)
    used = np.unique(np.concatenate([array.ravel() for array in kinds.values()]))
    regions = {
        name: Region(np.flatnonzero(np.isin(origin, region.elements)))
        for name, region in mesh.regions.items()
    }
    renumbered = {kind: np.searchsorted(used, array) for kind, array in kinds.items()}
    return Mesh(nodes[used], renumbered, regions)
