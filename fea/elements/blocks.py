"""The form in which elements give their symmetric matrices: the 3 × 3 blocks of the upper half."""

import functools

import numpy as np

from fea.base.arrays import Array


def upper_blocks(matrices: Array) -> Array:
    """(element, block, 3, 3), in the order of `np.triu_indices`."""
    count, size, _ = matrices.shape
    return matrices.reshape(count, -1).take(_places(size), axis=1).reshape(count, -1, 3, 3)


@functools.cache
def _places(size: int) -> Array:
    first, second = np.triu_indices(size // 3)
    return np.arange(size**2).reshape(size // 3, 3, size // 3, 3)[first, :, second].ravel()


def isotropic_blocks(matrices: Array) -> Array:
    """From a number for each pair of nodes that holds alike for x, y and z."""
    return matrices[:, *np.triu_indices(matrices.shape[1]), None, None] * np.eye(3)
