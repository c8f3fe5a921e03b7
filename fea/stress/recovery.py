"""From displacements to stresses and to the forces that elements exert on their nodes."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from fea.base.arrays import Array, in_parallel
from fea.base.tensors import von_mises
from fea.conditions.sections import Assignment, Batch
from fea.elements import ELEMENTS
from fea.mesh import topology
from fea.mesh.connectivity import Block
from fea.mesh.mesh import Mesh

LAYERS = ("bottom", "middle", "top")


@dataclass(frozen=True, eq=False)
class StressPoints:
    """Where stress is kept: once for each node of each plate or solid that meets there."""

    mesh: Mesh
    patches: Array  # for each element
    keys: Array  # patch · node count + node, sorted
    cutters: dict[object, Any] = field(default_factory=dict)
    """Kept here because the load cases share this object, and so their sections."""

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


class Recovered(NamedTuple):
    """One load case."""

    stress: Array  # (stress point, layer, 6)
    forces: dict[str, Array]  # by kind: (element, node, freedom)
    error: Array  # for each element


def recover(assignment: Assignment, motion: Array) -> tuple[StressPoints, list[Recovered]]:
    """Stress and element forces for motions (case, node, 6)."""
    mesh = assignment.mesh
    patches = topology.patches(mesh, assignment.index).astype(np.int64)
    keys = np.concatenate([_keys(mesh, patches, *block[1:]).ravel() for block in mesh.blocks()])
    keys, shares = np.unique(keys, return_counts=True)
    points = StressPoints(mesh, patches, keys)

    layers = len(LAYERS) if any(ELEMENTS[kind].freedoms == 6 for kind in mesh.cells) else 1
    stress = np.zeros((len(motion), len(keys), layers, 6))
    forces = {
        kind: np.zeros((len(motion), *nodes.shape, ELEMENTS[kind].freedoms))
        for kind, nodes in mesh.cells.items()
    }
    unaveraged = []
    batches = list(assignment.batches())

    def respond(batch: Batch) -> tuple[Array, Array]:
        array = motion[:, batch.nodes, : batch.element.freedoms]
        return batch.element.response(mesh.nodes[batch.nodes], batch.section, array)

    for batch, (at_nodes, nodal) in zip(batches, in_parallel(respond, batches), strict=True):
        block = Block(batch.kind, batch.elements, batch.nodes)
        slots = points.of(block)
        places = (6 * layers * slots[..., None] + np.arange(6 * layers)).ravel()
        for total, values in zip(stress, at_nodes, strict=True):
            np.add.at(
                total.reshape(-1),
                places,
                np.broadcast_to(values, (*slots.shape, layers, 6)).ravel(),
            )
        forces[batch.kind][:, rows_in_kind(mesh, block)] = nodal
        corners = len(batch.element.shape.linear.nodes)
        unaveraged.append((batch.elements, slots[:, :corners], at_nodes[:, :, :corners].copy()))
    stress /= shares[:, None, None]

    # After Zienkiewicz and Zhu: the smoothed stress is the better one, so the gap is the error.
    error = np.zeros((len(motion), mesh.element_count))
    for elements, slots, values in unaveraged:
        gaps = von_mises(stress[:, slots, : values.shape[3]] - values)
        error[:, elements] = np.sqrt((gaps**2).mean(axis=2)).max(axis=2)
    layered = np.broadcast_to(stress, (*stress.shape[:2], len(LAYERS), 6))
    return points, [
        Recovered(layered[case], {kind: array[case] for kind, array in forces.items()}, error[case])
        for case in range(len(motion))
    ]
