"""CHOLMOD's supernodal Cholesky from the cvxopt wheel, ordered by METIS."""

import cvxopt
import numpy as np
import pymetis
from cvxopt import cholmod
from scipy import sparse

from fea.arrays import Array
from fea.solvers import NotPositiveDefiniteError


class Factor:
    name = "cholmod"

    def __init__(self, upper: sparse.csr_array) -> None:
        # The rows of the upper triangle are the columns of the lower, which cvxopt fills fastest.
        entries = upper.tocoo()
        rows, columns = (cvxopt.matrix(a.astype(np.int64)) for a in (entries.col, entries.row))
        lower = cvxopt.spmatrix(cvxopt.matrix(entries.data), rows, columns, upper.shape)
        self._factor = cholmod.symbolic(lower, p=cvxopt.matrix(_nested_dissection(entries)))
        try:
            cholmod.numeric(lower, self._factor)
        except ArithmeticError as error:
            raise NotPositiveDefiniteError from error

    def solve(self, right_sides: Array) -> Array:
        answer = cvxopt.matrix(np.asfortranarray(right_sides, float))
        cholmod.solve(self._factor, answer)
        return np.array(answer)


def _nested_dissection(entries: sparse.coo_array) -> Array:
    """Order runs of freedoms that end on the same column as one: they are mostly one node."""
    last = np.zeros(entries.shape[0], dtype=np.int64)
    np.maximum.at(last, entries.row, entries.col)
    run_starts = np.diff(last, prepend=-1) != 0
    place = np.arange(len(last))
    place -= np.maximum.accumulate(np.where(run_starts, place, 0))
    group = np.cumsum(place % 3 == 0) - 1
    first, second = group[entries.row], group[entries.col]
    apart = first != second
    count = group[-1] + 1
    graph = sparse.csr_array(
        (np.ones(apart.sum(), dtype=bool), (first[apart], second[apart])), shape=(count, count)
    )
    if not graph.nnz:
        return np.arange(len(group))
    graph = graph + graph.T
    _, rank = pymetis.nested_dissection(pymetis.CSRAdjacency(graph.indptr, graph.indices))
    return np.argsort(np.asarray(rank)[group], kind="stable")
