"""The global stiffness matrix, assembled in 3 × 3 blocks."""

import numpy as np
from scipy import sparse

from fea.arrays import Array
from fea.sections import Assignment, Batch


def half_stiffness(assignment: Assignment) -> sparse.csr_array:
    """The upper block triangle H with halved diagonal blocks, so that K = H + Hᵀ."""
    mesh = assignment.mesh
    size = 2 * len(mesh.nodes)
    batches = list(assignment.batches())
    pairs = [_block_pairs(batch) for batch in batches]
    keys = [np.minimum(row, column) * size + np.maximum(row, column) for row, column in pairs]
    pattern, slots = np.unique(np.concatenate([key.ravel() for key in keys]), return_inverse=True)

    data = np.zeros(9 * len(pattern))
    start = 0
    for batch, (row, column) in zip(batches, pairs, strict=True):
        matrices = batch.element.stiffness(mesh.nodes[batch.nodes], batch.section)
        width = matrices.shape[1] // 3
        first, second = np.triu_indices(width)
        blocks = matrices.reshape(-1, width, 3, width, 3).swapaxes(2, 3)[:, first, second]
        blocks = np.where((row > column)[..., None, None], blocks.mT, blocks)
        blocks[:, first == second] /= 2
        own = slots[start : start + row.size]
        np.add.at(data, (9 * own[:, None] + np.arange(9)).ravel(), blocks.ravel())
        start += row.size

    rows, columns = np.divmod(pattern, size)
    index = np.int32 if data.size < 2**31 else np.int64
    pointers = np.searchsorted(rows, np.arange(size + 1)).astype(index)
    blocked = (data.reshape(-1, 3, 3), columns.astype(index), pointers)
    return sparse.bsr_array(blocked, shape=(3 * size, 3 * size)).tocsr()


def _block_pairs(batch: Batch) -> tuple[Array, Array]:
    """Block row and column of the upper triangle of each element's matrix."""
    blocks = 2 * batch.nodes[..., None] + np.arange(batch.element.freedoms // 3)
    blocks = blocks.reshape(len(batch.nodes), -1)
    first, second = np.triu_indices(blocks.shape[1])
    return blocks[:, first], blocks[:, second]
