"""Von Mises stress averaged over a window of fixed size, which a singularity cannot inflate."""

from collections import defaultdict

import numpy as np
from scipy.spatial import KDTree

from fea.base.arrays import Array, chunks
from fea.base.resultant import Extreme, largest
from fea.elements import ELEMENTS
from fea.mesh.connectivity import Block
from fea.mesh.integration import sample
from fea.stress.recovery import StressPoints

# By dimension: beams, plates, solids.
_SAMPLES_ACROSS = {1: 12, 2: 6, 3: 3}
_LUMPS_ACROSS = {1: 10, 2: 10, 3: 5}


def averaged_stress(points: StressPoints, stress: Array, elements: Array, size: float) -> Extreme:
    """The worst mean of `stress` (stress point, layer) over size² of a plate or size³ of a solid.

    The window is the material nearest to its centre, so it keeps its full area at an edge.
    """
    mesh = points.mesh
    by_patch = defaultdict(list)
    for block in mesh.blocks(elements):
        for patch in np.unique(points.patches[block.elements]):
            in_patch = points.patches[block.elements] == patch
            by_patch[patch].append(
                block._replace(elements=block.elements[in_patch], nodes=block.nodes[in_patch])
            )
    peaks = {
        patch: max(stress[points.of(block)].max() for block in blocks)
        for patch, blocks in by_patch.items()
    }

    best = Extreme(-1.0, (0.0, 0.0, 0.0))
    for patch in sorted(peaks, key=peaks.__getitem__, reverse=True):
        if peaks[patch] <= best.value:
            break
        dimension = ELEMENTS[by_patch[patch][0].kind].shape.dimension
        cloud = _cloud(points, stress, by_patch[patch], size)
        best = _search(*cloud, size**dimension, best)
    return best


def _cloud(
    points: StressPoints, stress: Array, blocks: list[Block], size: float
) -> tuple[Array, Array, Array]:
    """The material as small lumps, a few across a window: their places, sizes and stresses."""
    mesh = points.mesh
    positions, weights, values = [], [], []
    for block in blocks:
        shape, nodal = ELEMENTS[block.kind].shape, stress[points.of(block)]
        fineness = _SAMPLES_ACROSS[shape.dimension]
        across = np.ptp(mesh.nodes[block.nodes], axis=1).max(axis=1)
        orders = np.clip(np.ceil(fineness * across / size), 2, fineness).astype(int)
        for order in np.unique(orders):
            part = sample(mesh, shape, block.nodes[orders == order], order)
            positions.append(part.positions.reshape(-1, 3))
            weights.append(part.weights.ravel())
            values.append((part.values @ nodal[orders == order]).reshape(-1, stress.shape[1]))
    places, weight = np.vstack(positions), np.concatenate(weights)
    boxes = ((places - places.min(axis=0)) * (_LUMPS_ACROSS[shape.dimension] / size)).astype(int)
    lumps = np.unique(np.ravel_multi_index(boxes.T, boxes.max(axis=0) + 1), return_inverse=True)[1]
    sizes = np.bincount(lumps, weight)

    def lumped(columns: Array) -> Array:
        return np.column_stack(
            [np.bincount(lumps, weight * column) / sizes for column in columns.T]
        )

    return lumped(places), sizes, lumped(np.vstack(values))


def _search(
    positions: Array, weights: Array, values: Array, window: float, best: Extreme
) -> Extreme:
    """Try windows on the most stressed lumps first, until none is above the best mean."""
    tree = KDTree(positions, balanced_tree=False)
    worst = values.max(axis=1)
    centres = np.argsort(-worst)
    for part in chunks(len(centres), 128):
        if worst[centres[part][0]] <= best.value:
            break
        places = positions[centres[part]]
        found = largest(_means(tree, places, weights, values, window), places)
        best = max(best, found, key=lambda extreme: extreme.value)
    return best


def _means(tree: KDTree, centres: Array, weights: Array, values: Array, window: float) -> Array:
    means = np.zeros(len(centres))
    waiting, count = np.arange(len(centres)), 192
    while waiting.size:
        count = min(count, len(weights))
        nearest = tree.query(centres[waiting], k=count)[1].reshape(len(waiting), count)
        reached = np.cumsum(weights[nearest], axis=1)
        shares = np.diff(np.minimum(reached, window), axis=1, prepend=0.0)
        totals = np.einsum("cp,cpl->cl", shares, values[nearest]).max(axis=1)
        means[waiting] = totals / shares.sum(axis=1)
        waiting = waiting[(reached[:, -1] < window) & (count < len(weights))]
        count *= 2
    return means
