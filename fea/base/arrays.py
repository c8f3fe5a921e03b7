"""Array types and the few helpers that every module needs."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array = NDArray[Any]
Vector = Sequence[float] | Array
T = TypeVar("T")
R = TypeVar("R")
THREADS = 1 if os.environ.get("OMP_NUM_THREADS") == "1" else 2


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


def carried(arms: Array) -> Array:
    """For each arm, from a rigid motion at its start to that at its end: (..., 6, 6)."""
    links = np.tile(np.eye(6), (*arms.shape[:-1], 1, 1))
    links[..., :3, 3:] = -cross_matrix(arms)
    return links


def rotation_about(axis: Array, degrees: float) -> Array:
    """The matrix that turns vectors by the right-hand rule."""
    turn, angle = cross_matrix(unit(axis)), np.radians(degrees)
    return np.eye(3) + np.sin(angle) * turn + (1 - np.cos(angle)) * turn @ turn


def diameters(cells: Array) -> Array:
    """Of the balls round the centres of cells (cell, node, xyz) that hold them."""
    return 2 * np.linalg.norm(cells - cells.mean(axis=1, keepdims=True), axis=2).max(axis=1)


def chunks(count: int, size: int = 1024) -> Iterator[slice]:
    """Slices small enough that the work arrays of one stay in the cache."""
    return (slice(start, start + size) for start in range(0, count, size))


def in_parallel(work: Callable[[T], R], items: Sequence[T]) -> Iterator[R]:
    """The results in order, with a few made ahead on other threads. NumPy lets them run."""
    # Once it has freed a block this large, glibc keeps work arrays instead of mapping them anew.
    np.empty(30_000_000, dtype=np.uint8)
    with ThreadPoolExecutor(THREADS) as pool:
        ahead = deque(pool.submit(work, item) for item in items[: 2 * THREADS])
        for index in range(2 * THREADS, len(items) + 2 * THREADS):
            if index < len(items):
                ahead.append(pool.submit(work, items[index]))
            if ahead:
                yield ahead.popleft().result()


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
