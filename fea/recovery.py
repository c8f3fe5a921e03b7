"""From displacements to stresses and to the forces that elements exert on their nodes."""

from dataclasses import dataclass

import numpy as np

from fea import topology
from fea.arrays import Array
from fea.mesh import Block, Mesh
from fea.sections import Assignment

LAYERS = ("bottom", "middle", "top")


@dataclass(frozen=True, eq=False)
class StressPoints:
    """Where stress is kept: once for each node of each plate or solid that meets there."""

    mesh: Mesh
    patches: Array  # for each element
    keys: Array  # patch · node count + node, sorted

    @property
    def nodes(self) -> Array:
        return self.keys % len(self.mesh.nodes)

    def of(self, block: Block) -> Array:
        """The stress points of some elements: (element, node)."""
        return self.at(block.elements, block.nodes)

    def at(self, elements: Array, nodes: Array) -> Array:
        return np.searchsorted(self.keys, _keys(self.mesh, self.patches, elements, nodes))


def _keys(mesh: Mesh, patches: Array, elements: Array, nodes: Array) -> Array:
    return patches[elements, None] * len(mesh.nodes) + nodes


def rows_in_kind(mesh: Mesh, block: Block) -> Array:
    """The rows of some elements in `mesh.cells[kind]`."""
    kinds = list(mesh.cells)
    return block.elements - sum(len(mesh.cells[k]) for k in kinds[: kinds.index(block.kind)])


def recover(assignment: Assignment, motion: Array) -> tuple[StressPoints, Array, dict[str, Array]]:
    """For motions (case, node, 6): stress (case, point, layer, 6) and element forces by kind."""
    mesh = assignment.mesh
    patches = topology.patches(mesh, assignment.index).astype(np.int64)
    keys = np.concatenate([_keys(mesh, patches, *block[1:]).ravel() for block in mesh.blocks()])
    keys, shares = np.unique(keys, return_counts=True)
    points = StressPoints(mesh, patches, keys)

    stress = np.zeros((len(motion), len(keys), len(LAYERS), 6))
    forces: dict[str, Array] = {}
    for batch in assignment.batches():
        own = motion[:, batch.nodes, : batch.element.freedoms]
        at_nodes, nodal = batch.element.response(
            mesh.nodes[batch.nodes], batch.material, batch.thickness, own
        )
        block = Block(batch.kind, batch.elements, batch.nodes)
        places = (18 * points.of(block)[..., None] + np.arange(18)).ravel()
        for total, values in zip(stress, at_nodes, strict=True):
            layered = np.broadcast_to(values, (*batch.nodes.shape, len(LAYERS), 6))
            np.add.at(total.reshape(-1), places, layered.ravel())
        if batch.kind not in forces:
            shape = (len(motion), *mesh.cells[batch.kind].shape, batch.element.freedoms)
            forces[batch.kind] = np.zeros(shape)
        forces[batch.kind][:, rows_in_kind(mesh, block)] = nodal
    return points, stress / shares[:, None, None], forces
