"""Array types and the few helpers that every module needs."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array = NDArray[Any]
Vector = Sequence[float] | Array


def frozen(values: ArrayLike, dtype: DTypeLike = float) -> Array:
    """A read-only copy."""
    array = np.array(values, dtype=dtype)
    array.flags.writeable = False
    return array


def unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def cross_matrix(vectors: Array) -> Array:
    """The matrices that multiply like `vectors ×`."""
    return np.cross(np.eye(3), vectors[..., None, :])


def chunks(count: int, size: int = 1024) -> Iterator[slice]:
    """Slices small enough that the work arrays of one stay in the cache."""
    return (slice(start, start + size) for start in range(0, count, size))


def row_labels(rows: Array) -> Array:
    """Numbers from 0 that are equal exactly where the integer rows are equal."""
    order = np.lexsort(rows.T)
    ordered = rows[order]
    labels = np.zeros(len(rows), dtype=np.int64)
    labels[order[1:]] = np.cumsum((ordered[1:] != ordered[:-1]).any(axis=1))
    return labels


def format_point(point: Vector) -> str:
    """A point for a message, without round-off noise."""
    values = np.asarray(point, dtype=float)
    values = np.where(np.abs(values) < 1e-6 * np.abs(values).max(), 0.0, values)
    return "(" + ", ".join(f"{value + 0.0:.5g}" for value in values) + ")"
