"""Refining a mesh of shells where it is needed, with no hanging node."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fea.base.arrays import Array, row_labels, unit
from fea.elements.shell import normals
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


class Sides(NamedTuple):
    """Each side of a mesh's shells once."""

    ends: Array
    of_blocks: list[Array]
    """For each block, the numbers of its elements' sides: (element, side)."""

    @staticmethod
    def of(mesh: Mesh) -> "Sides":
        cells = list(mesh.cells.values())
        sides = [np.stack([nodes, np.roll(nodes, -1, axis=1)], axis=-1) for nodes in cells]
        every = np.sort(np.vstack([side.reshape(-1, 2) for side in sides]), axis=1)
        labels = row_labels(every)
        ends = np.zeros((labels.max() + 1, 2), dtype=int)
        ends[labels] = every
        by_block = np.split(labels, np.cumsum([nodes.size for nodes in cells])[:-1])
        return Sides(ends, [own.reshape(n.shape) for own, n in zip(by_block, cells, strict=True)])

    def counted(self, mesh: Mesh, chosen: Array) -> Array:
        """For each side, how many of its elements are `chosen`."""
        pairs = zip(mesh.blocks(), self.of_blocks, strict=True)
        sides = np.concatenate([own[chosen[block.elements]].ravel() for block, own in pairs])
        return np.bincount(sides, minlength=len(self.ends))


def refined(mesh: Mesh, where: Callable[[Array], Array]) -> Mesh:
    """Halve the sides of the shells at whose centres (element, xyz) `where` holds."""
    sides = Sides.of(mesh)
    return split(mesh, sides, sides.counted(mesh, where(mesh.centres)) > 0)


def split(mesh: Mesh, sides: Sides, halved: Array, sags: Array | None = None) -> Mesh:
    """Halve some sides, and split their elements to match. `sags` lead from the sides to a curve.

    The old nodes keep their numbers and the new ones follow. Only regions of elements are kept.
    """
    middles = mesh.nodes[sides.ends].mean(axis=1)
    cells, parents = [], []
    for block, edge in zip(mesh.blocks(), sides.of_blocks, strict=True):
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
    nodes = np.vstack([mesh.nodes, middles, mesh.centres])
    straight = rebuilt(mesh, nodes, cells, parents)
    if sags is None:
        return straight
    moves = np.vstack(
        [0 * mesh.nodes, sags, *(sags[own].sum(axis=1) / 2 for own in sides.of_blocks)]
    )
    used = np.unique(np.concatenate([array.ravel() for array in cells]))
    curved = Mesh(straight.nodes + moves[used], straight.cells, straight.regions)
    # Where an arc touches a line, each halving rightly halves the angle between them.
    return spared(curved, straight, 0.25)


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


def spared(mesh: Mesh, before: Mesh, share: float = 0.5) -> Mesh:
    """Split the quadrangles that moved nodes have spoilt; where that fails, move them back.

    An element is spoilt if its sharpest corner has lost all but this `share` of its sine.
    """
    nodes = mesh.nodes.copy()
    while True:
        cells, parents, spoilt = [], [], []
        for block in mesh.blocks():
            upright = unit(normals(before.nodes[block.nodes]))
            sines = _corner_sines(nodes[block.nodes], upright)
            allowed = np.minimum(
                0.15, share * _corner_sines(before.nodes[block.nodes], upright).min(1)
            )
            poor = sines.min(axis=1) < allowed
            cells.append(block.nodes[~poor])
            parents.append(block.elements[~poor])
            if block.kind == "tri3":
                spoilt.append(block.nodes[poor].ravel())
                continue
            order = (sines[poor].argmin(axis=1)[:, None] + np.arange(4)) % 4
            turned = np.take_along_axis(block.nodes[poor], order, axis=1)
            for half in (turned[:, :3], turned[:, [0, 2, 3]]):
                flat = _corner_sines(nodes[half], upright[poor]).min(axis=1) < allowed[poor]
                spoilt.append(turned[flat].ravel())
                cells.append(half)
                parents.append(block.elements[poor])
        back = np.concatenate(spoilt)
        if not back.size:
            return rebuilt(mesh, nodes, cells, parents)
        nodes[back] = before.nodes[back]


def _corner_sines(corners: Array, normal: Array) -> Array:
    ahead = unit(np.roll(corners, -1, axis=1) - corners)
    return np.einsum("eai,ei->ea", np.cross(np.roll(ahead, 1, axis=1), ahead), normal)
