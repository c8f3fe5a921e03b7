"""The memory that a fine mesh will need, foreseen from coarse meshes of the same model.

Meshing a model that cannot fit can take many minutes, and these trials take seconds.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fea.analyses import static
from fea.base.errors import SolveError
from fea.conditions.problem import Problem

_STEP = 1.5
# Smaller trials are too irregular to extrapolate far.
_ENOUGH_UNKNOWNS = 200_000
# In a bulky solid, the factor grows with this power of the refinement. Thinner bodies stay below.
_STEEPEST = 4.0


@dataclass(frozen=True)
class Growth:
    """Solving takes `needed` bytes at the element `size`, and grows with this `power` there."""

    size: float
    needed: float
    power: float
    may_be_single: bool
    """Single precision would halve the need, but a finer mesh may have to do without it."""

    def least_at(self, size: float) -> float:
        """A low estimate for a finer mesh, since the power rises as thin walls are resolved."""
        return self.needed * (self.size / size) ** self.power / (2 if self.may_be_single else 1)

    def size_for(self, free: float) -> float:
        """An element size that fits into this many bytes, even at the worst rate of growth."""
        share = 1.2 * self.needed / free
        return self.size * share ** (1 / (_STEEPEST if share < 1 else min(2.0, self.power)))


def growth(
    problem_at: Callable[[float], Problem],
    usual: float,
    size: float,
    free: float,
    solver: str | None,
) -> Growth:
    """From trials at the `usual` element size and finer ones, short of `size`.

    They end once it is clear whether that size fits into the `free` bytes.
    """

    def count(trial: float) -> tuple[float, int, bool]:
        system = static.assembled(problem_at(trial), solver)
        if not system.unknowns:
            raise SolveError(f"Nothing is free to move at a mesh size of {trial:g}.")
        return system.plan.bytes_needed(np.float64), system.unknowns, system.suits_single()

    trial, needed = usual, count(usual)[0]
    while True:
        before, trial = needed, trial / _STEP
        needed, unknowns, single = count(trial)
        power = math.log(needed / before, _STEP)
        found = Growth(trial, needed, min(max(power, 1.0), _STEEPEST), single)
        clear = found.least_at(size) > free or found.size_for(free) <= size
        if (clear and unknowns > _ENOUGH_UNKNOWNS) or trial < 2 * size:
            return found
