"""Symmetric stress tensors, stored as six components in ParaView's order."""

import numpy as np

from fea.base.arrays import Array

COMPONENTS = ("XX", "YY", "ZZ", "XY", "YZ", "XZ")


def to_components(matrices: Array) -> Array:
    return matrices[..., [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]


def to_matrices(stress: Array) -> Array:
    return stress[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]


def von_mises(stress: Array) -> Array:
    normal, shear = stress[..., :3], stress[..., 3:]
    differences = normal - np.roll(normal, 1, axis=-1)
    return np.sqrt((differences**2).sum(axis=-1) / 2 + 3 * (shear**2).sum(axis=-1))


def principal(stress: Array) -> Array:
    """The three principal stresses, the most tensile first."""
    return np.linalg.eigvalsh(to_matrices(stress))[..., ::-1]
