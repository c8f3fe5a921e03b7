"""SciPy's SuperLU: always there, and slow on large models."""

from scipy import sparse
from scipy.sparse.linalg import splu

from fea.arrays import Array
from fea.solvers import NotPositiveDefiniteError


class Factor:
    name = "scipy"

    def __init__(self, upper: sparse.csr_array) -> None:
        matrix = sparse.csc_array(upper + sparse.triu(upper, k=1).T)
        options = {"SymmetricMode": True}
        try:
            self._factor = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options)
        except RuntimeError as error:
            raise NotPositiveDefiniteError from error

    def solve(self, right_sides: Array) -> Array:
        return self._factor.solve(right_sides)
