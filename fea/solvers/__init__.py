"""Sparse direct solvers for symmetric positive definite matrices, the fastest first."""

import importlib
import warnings
from typing import Protocol

from scipy import sparse

from fea.arrays import Array
from fea.errors import InputError, suggest

SOLVERS = {
    "pardiso": "pip install mkl",
    "cholmod": "pip install cvxopt pymetis",
    "scipy": "pip install scipy",
}
_SCIPY_COMFORT = 50_000


class NotPositiveDefiniteError(ArithmeticError):
    """The factorisation broke down."""


class Factor(Protocol):
    name: str

    def solve(self, right_sides: Array) -> Array:
        """Solve for each column."""


def factorise(upper: sparse.csr_array, solver: str | None = None) -> Factor:
    """Factor the matrix with this upper triangle, by the named solver or the best one here."""
    if solver is not None and solver not in SOLVERS:
        raise InputError(f'There is no solver "{solver}". {suggest(solver, SOLVERS)}')
    for name in [solver] if solver else SOLVERS:
        try:
            module = importlib.import_module(f"fea.solvers.{name}_solver")
        except ImportError as error:
            cause = error
            continue
        if solver is None and name == "scipy" and upper.shape[0] > _SCIPY_COMFORT:
            warnings.warn(
                f"Only SciPy's slow solver is installed. For speed: {SOLVERS['cholmod']}",
                stacklevel=2,
            )
        return module.Factor(upper)
    raise InputError(f'The solver "{name}" cannot be loaded ({cause}). Run: {SOLVERS[name]}')
