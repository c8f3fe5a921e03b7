"""A single-precision factor as the preconditioner of conjugate gradients in double.

It halves the factor's time and memory. Where it does not converge, a double factor takes over.
"""

import contextlib
from collections.abc import Callable

import numpy as np
from numpy.typing import DTypeLike

from fea.base.arrays import Array
from fea.solvers.backends import Factor, NotPositiveDefiniteError

TOLERANCE = 1e-8
MOST_ITERATIONS = 20


class MixedPrecision:
    def __init__(
        self, factorise: Callable[[DTypeLike], Factor], times: Callable[[Array], Array]
    ) -> None:
        self._factorise, self._times = factorise, times
        self._single: Factor | None = None
        self._double: Factor | None = None
        with np.errstate(over="ignore"), contextlib.suppress(NotPositiveDefiniteError):
            self._single = factorise(np.float32)

    def solve(self, right_sides: Array) -> Array:
        if (answer := self.attempt(right_sides)) is not None:
            return answer
        self._double = self._double or self._factorise(np.float64)
        return self._double.solve(right_sides)

    def attempt(self, right_sides: Array) -> Array | None:
        """With the single factor alone, which is dropped if it does not converge."""
        with np.errstate(all="ignore"):
            answer = self._iterate(self._single, right_sides) if self._single else None
        if answer is None:
            self._single = None
        return answer

    def _iterate(self, factor: Factor, right_sides: Array) -> Array | None:
        def dot(a: Array, b: Array) -> Array:
            return np.einsum("ij,ij->j", a, b)

        answer = np.zeros_like(right_sides)
        sizes = np.sqrt(dot(right_sides, right_sides))
        open_ = np.flatnonzero(sizes)
        residual = right_sides[:, open_] / sizes[open_]
        direction, product = np.zeros_like(residual), np.ones(len(open_))
        for _ in range(MOST_ITERATIONS):
            if not open_.size:
                return answer * sizes
            guess = factor.solve(residual)
            previous, product = product, dot(residual, guess)
            direction = guess + direction * (product / previous)
            pushed = self._times(direction)
            step = product / dot(direction, pushed)
            if not (step > 0).all():
                return None
            answer[:, open_] += step * direction
            residual -= step * pushed
            going = dot(residual, residual) > TOLERANCE**2
            open_, product = open_[going], product[going]
            residual, direction = residual[:, going], direction[:, going]
        return None
