"""Some solid elements of a solved model, halved and solved again under that model's motion."""

import functools
import itertools

import numpy as np

from fea.base.arrays import Array
from fea.base.libraries import spatial
from fea.elements import ELEMENTS
from fea.elements.shapes import Shape
from fea.mesh import topology
from fea.mesh.connectivity import Region, facet_labels
from fea.mesh.mesh import Mesh
from fea.model import Model
from fea.result import Result
from fea.stress.recovery import rows_in_kind

CUT = "cut"
"""The region of a submodel's nodes that follow the coarser model."""
# The parts of a simplex, by its corners and then by the middles of its edges.
_PARTS: dict[int, list[tuple[int, ...]]] = {
    0: [(0,)],
    2: [(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)],
    3: [
        *((0, 4, 6, 7), (4, 1, 5, 8), (6, 5, 2, 9), (7, 8, 9, 3)),
        *((4, 5, 6, 8), (4, 6, 7, 8), (6, 8, 9, 7), (6, 5, 9, 8)),
    ],
}


def submodel(whole: Result, elements: Array, solver: str | None = None) -> tuple[Result, float]:
    """The finer answer, and by what share the forces on its cut differ from the whole's.

    Free faces stay free. All others follow the whole, and loads within the elements are left out.
    """
    mesh, assignment, elements = whole.mesh, whole.model.assignment, np.sort(elements)
    driven = _driven_faces(whole, elements)
    cells, columns, parents, count = {}, [], [], 0
    for block in mesh.blocks(elements):
        shape = ELEMENTS[block.kind].shape
        places = _children(shape).reshape(-1, 3)
        values, weights = shape.values(places), shape.linear.values(places)
        on_cut = np.zeros((len(block.nodes), len(places)), dtype=bool)
        for facet in shape.linear.facets:
            corners = map(tuple, np.sort(block.nodes[:, facet], axis=1).tolist())
            is_driven = np.array([own in driven for own in corners])
            on_cut |= is_driven[:, None] & (weights[:, facet].sum(axis=1) > 1 - 1e-9)
        moved = (values @ own[block.nodes] for own in (mesh.nodes, whole.displacement))
        columns.append((*(own.reshape(-1, 3) for own in moved), on_cut.ravel()))
        cells[block.kind] = count + np.arange(on_cut.size).reshape(-1, len(shape.nodes))
        parents.append(block.elements.repeat(8))
        count += on_cut.size
    points, motion, is_cut = map(np.concatenate, zip(*columns, strict=True))
    pairs = spatial.KDTree(points).query_pairs(1e-8 * mesh.extent, output_type="ndarray")
    numbers = topology.components(len(points), pairs.T)
    first = np.unique(numbers, return_index=True)[1]

    index = assignment.index[np.concatenate(parents)]
    regions = {assignment.names[i]: Region(np.flatnonzero(index == i)) for i in np.unique(index)}
    cut = np.unique(numbers[is_cut])
    finer = Mesh(
        points[first],
        {kind: numbers[rows] for kind, rows in cells.items()},
        regions | {CUT: Region(nodes=cut)},
    )
    model = Model(finer, {assignment.names[i]: assignment.sections[i] for i in np.unique(index)})
    follow = {
        axis: functools.partial(_given, motion[first][cut, i]) for i, axis in enumerate("xyz")
    }
    result = model.displace(CUT, name=CUT, **follow).solve(solver=solver)
    before, after = _moments(whole, elements, points), _moments(result, None, points)
    return result, float(np.linalg.norm(after - before) / (np.linalg.norm(before) or 1.0))


def _given(values: Array, *place: Array) -> Array:
    return values


def _driven_faces(whole: Result, elements: Array) -> set[tuple[int, ...]]:
    """By their corners: those shared with other elements, and those that are held or loaded."""
    mesh, is_held = whole.mesh, np.zeros(len(whole.mesh.nodes), dtype=bool)
    for constraint in whole.model.constraints:
        is_held[constraint.matrix.indices // 6] = True
    touched = np.unique(np.concatenate([block.nodes.ravel() for block in mesh.blocks(elements)]))
    around = [b.elements[np.isin(b.nodes, touched).any(axis=1)] for b in mesh.blocks()]
    driven: set[tuple[int, ...]] = set()
    for kind, (nodes, owners) in mesh.facets(np.concatenate(around)).items():
        labels = facet_labels(kind, nodes)
        is_shared = np.isin(labels, labels[~np.isin(owners, elements)])
        # A mean over a quadratic face may leave out its corners.
        is_outer = (np.bincount(labels)[labels] == 1) & is_held[
            nodes[:, nodes.shape[1] // 2 :]
        ].all(1)
        corners = nodes[is_shared | is_outer, : 3 if kind.startswith("tri") else 4]
        driven |= set(map(tuple, np.sort(corners, axis=1).tolist()))
    return driven


@functools.cache
def _children(shape: Shape) -> Array:
    """The eight parts of a cell, as the places of their nodes in it."""
    axes, corners = shape.simplex_axes, shape.linear.nodes
    simplex = np.vstack([np.zeros(axes), np.eye(axes)])
    edges = np.array(shape.linear.edges[: 3 * (axes - 1)] if axes else [(0, 0)])
    simplex = np.vstack([simplex, simplex[edges].mean(axis=1)])
    pointed, square = np.split(shape.nodes, [axes], axis=1)
    weights = np.column_stack([1 - pointed.sum(axis=1), pointed])
    halves = itertools.product((-0.5, 0.5), repeat=corners.shape[1] - axes)
    return np.array(
        [
            np.hstack([weights @ simplex[list(part)], square / 2 + half])
            for half, part in itertools.product(halves, _PARTS[axes])
        ]
    )


def _moments(result: Result, elements: Array | None, points: Array) -> Array:
    """The forces on a cut balance, so their first and second moments are what can differ."""
    mesh, total = result.mesh, np.zeros((3, 4, 4))
    for block in mesh.blocks(elements):
        forces = result.field.forces[block.kind][rows_in_kind(mesh, block)]
        places = (mesh.nodes[block.nodes] - points.mean(axis=0)) / points.std(axis=0)
        places = np.insert(places, 0, 1.0, axis=2)
        total += np.einsum("eni,enj,enk->ijk", forces, places, places, optimize=True)
    return total
