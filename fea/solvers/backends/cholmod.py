"""CHOLMOD's supernodal Cholesky from the cvxopt wheel."""

from collections.abc import Callable

import cvxopt
import numpy as np
from cvxopt import cholmod
from scipy import sparse

from fea.base.arrays import Array
from fea.solvers.backends import NotPositiveDefiniteError


class Factor:
    name = "cholmod"
    has_single_precision = False
    bytes_per_entry = 10

    def __init__(self, upper: sparse.bsr_array, order: Callable[[], Array]) -> None:
        # The rows of the upper triangle are the columns of the lower, which cvxopt fills fastest.
        entries = upper.tocsr().tocoo()
        rows, columns = (cvxopt.matrix(a.astype(np.int64)) for a in (entries.col, entries.row))
        lower = cvxopt.spmatrix(cvxopt.matrix(entries.data), rows, columns, upper.shape)
        del entries, rows, columns
        freedoms = (3 * order()[:, None].astype(np.int64) + np.arange(3)).ravel()
        # With one method, CHOLMOD takes our order and does not try its own as well.
        cholmod.options["nmethods"] = 1
        self._factor = cholmod.symbolic(lower, p=cvxopt.matrix(freedoms))
        try:
            cholmod.numeric(lower, self._factor)
        except ArithmeticError as error:
            raise NotPositiveDefiniteError from error

    def solve(self, right_sides: Array) -> Array:
        answer = cvxopt.matrix(np.asfortranarray(right_sides, float))
        cholmod.solve(self._factor, answer)
        return np.array(answer)
