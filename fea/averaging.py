"""Von Mises stress averaged over a window of fixed size, which a singularity cannot inflate."""

from collections import defaultdict

import numpy as np
from scipy.spatial import KDTree

from fea.arrays import Array, chunks, row_labels
from fea.elements import ELEMENTS
from fea.integration import sample
from fea.recovery import StressPoints
from fea.resultant import Extreme, largest


def averaged_stress(points: StressPoints, stress: Array, elements: Array, size: float) -> Extreme:
    """The worst mean of `stress` (stress point, layer) over size² of a plate or size³ of a solid.

    The window is the material nearest to its centre, so it keeps its full area at an edge.
    """
    mesh = points.mesh
    by_patch = defaultdict(list)
    for block in mesh.blocks(elements):
        for patch in np.unique(points.patches[block.elements]):
            own = points.patches[block.elements] == patch
            by_patch[patch].append(
                block._replace(elements=block.elements[own], nodes=block.nodes[own])
            )
    peaks = {
        patch: max(stress[points.of(block)].max() for block in blocks)
        for patch, blocks in by_patch.items()
    }

    best = Extreme(-1.0, (0.0, 0.0, 0.0))
    for patch in sorted(peaks, key=peaks.__getitem__, reverse=True):
        if peaks[patch] <= best.value:
            break
        positions, weights, values = [], [], []
        for block in by_patch[patch]:
            shape = ELEMENTS[block.kind].shape
            across = np.ptp(mesh.nodes[block.nodes], axis=1).max(axis=1)
            orders = np.clip(np.ceil(4 * across / size), 2, 6).astype(int)
            for order in np.unique(orders):
                part = sample(mesh, shape, block.nodes[orders == order], order)
                nodal = stress[points.of(block)[orders == order]]
                positions.append(part.positions.reshape(-1, 3))
                weights.append(part.weights.ravel())
                values.append((part.values @ nodal).reshape(-1, stress.shape[1]))
        cloud = np.vstack(positions), np.concatenate(weights), np.vstack(values)
        best = _search(*cloud, size, size**shape.dimension, best)
    return best


def _search(
    positions: Array, weights: Array, values: Array, size: float, window: float, best: Extreme
) -> Extreme:
    """Try windows on the most stressed points first, until no centre is above the best mean."""
    tree = KDTree(positions, balanced_tree=False)
    worst = values.max(axis=1)
    order = np.argsort(-worst)
    boxes = row_labels(np.floor(positions[order] / (size / 5)).astype(np.int64))
    centres = order[np.sort(np.unique(boxes, return_index=True)[1])]
    for part in chunks(len(centres), 128):
        if worst[centres[part][0]] <= best.value:
            break
        places = positions[centres[part]]
        found = largest(_means(tree, places, weights, values, window), places)
        best = max(best, found, key=lambda extreme: extreme.value)
    return best


def _means(tree: KDTree, centres: Array, weights: Array, values: Array, window: float) -> Array:
    means = np.zeros(len(centres))
    waiting, count = np.arange(len(centres)), 64
    while waiting.size:
        count = min(count, len(weights))
        nearest = tree.query(centres[waiting], k=count)[1].reshape(len(waiting), count)
        reached = np.cumsum(weights[nearest], axis=1)
        shares = np.diff(np.minimum(reached, window), axis=1, prepend=0.0)
        totals = np.einsum("cp,cpl->cl", shares, values[nearest]).max(axis=1)
        means[waiting] = totals / shares.sum(axis=1)
        waiting = waiting[(reached[:, -1] < window) & (count < len(weights))]
        count *= 4
    return means
