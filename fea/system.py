"""The stiffness equations with their constraints, factored once for any number of loads.

Short constraints are eliminated. A distributing coupling reaches thousands of freedoms and would
fill the factor, so it borders the matrix instead and is solved in a small dense system. A part
that only such couplings hold gets temporary springs, which the same border takes away again.
"""

from collections.abc import Sequence

import numpy as np
import scipy.linalg
from scipy import sparse

from fea.arrays import Array, format_point
from fea.assembly import half_stiffness
from fea.constraints import Constraint, stack
from fea.elimination import eliminate
from fea.errors import InputError, SolveError
from fea.mobility import Mobility
from fea.sections import Assignment
from fea.solvers import NotPositiveDefiniteError, factorise

LONG_EQUATION = 100
WIDEST_BORDER = 200
_MECHANISM = (
    "The stiffness matrix is singular{place}: something deforms without resistance. Look for a "
    "single layer of reduced-integration elements, or for stiffnesses many orders apart."
)


class System:
    def __init__(
        self,
        assignment: Assignment,
        constraints: Sequence[Constraint],
        active: Array,
        solver: str | None,
    ) -> None:
        self._mesh = assignment.mesh
        self.matrix, self._values, self._compliance, preferred = stack(constraints, len(active))
        self.owners = np.repeat(np.arange(len(constraints)), [len(c.values) for c in constraints])
        self._names = [constraint.name for constraint in constraints]

        mobility = Mobility(self._mesh, active)
        mobility.require_held(self.matrix)

        lengths = np.where(preferred < 0, np.diff(self.matrix.indptr), 0)
        longest = np.argsort(-lengths, kind="stable")[:WIDEST_BORDER]
        self._long = np.sort(longest[lengths[longest] > LONG_EQUATION])
        short = np.delete(np.arange(len(lengths)), self._long)
        self._springs = short[self._compliance[short] > 0]
        self._rigid = short[self._compliance[short] == 0]

        self._half = half_stiffness(assignment)
        if self._springs.size:
            rows = self.matrix[self._springs]
            self._half += rows.T @ sparse.diags_array(0.5 / self._compliance[self._springs]) @ rows
        self._elimination = eliminate(self.matrix[self._rigid], preferred[self._rigid], active)
        self.offset = self._elimination.offset(self._values[self._rigid])
        self._require_consistent()
        self.unknowns = len(self._elimination.free)
        self.solver = "none"
        if self.unknowns:
            floating = mobility.modes @ mobility.free_motions(self.matrix[short])
            self._factorise(floating[self._elimination.free], solver)

    def stiffness_times(self, motion: Array) -> Array:
        return self._half @ motion + self._half.T @ motion

    def solve(self, loads: Array) -> tuple[Array, Array]:
        """Motions and constraint forces λ for loads (freedom, case), with K·u + Cᵀ·λ = f."""
        basis, long = self._elimination.basis, self.matrix[self._long]
        motion = np.tile(self.offset[:, None], loads.shape[1])
        forces = np.zeros((self.matrix.shape[0], loads.shape[1]))
        compliance = self._compliance[self._long, None]

        def unbalanced() -> Array:
            return loads - self.stiffness_times(motion) - long.T @ forces[self._long]

        # The second pass is iterative refinement, for the digits that the border cancels.
        for _ in range(2 if self.unknowns else 0):
            gaps = self._values[self._long, None] + compliance * forces[self._long] - long @ motion
            step, extra = self._solve_bordered(basis.T @ unbalanced(), gaps)
            motion += basis @ step
            forces[self._long] += extra
        forces[self._rigid[self._elimination.rows]] = self._elimination.multipliers(unbalanced())
        stretch = self.matrix[self._springs] @ motion
        forces[self._springs] = stretch / self._compliance[self._springs, None]
        return motion, forces

    def _factorise(self, floating: Array, solver: str | None) -> None:
        basis = self._elimination.basis
        reduced = basis.T.tocsr() @ self._half @ basis
        upper = sparse.triu(reduced, format="csr") + sparse.tril(reduced, format="csr").T
        del reduced
        diagonal = upper.diagonal()

        pinned = np.zeros(0, dtype=int)
        if floating.size:
            pinned = scipy.linalg.qr(floating.T, mode="r", pivoting=True)[1][: floating.shape[1]]
        springs = np.where(diagonal[pinned] > 0, diagonal[pinned], diagonal.max())
        if pinned.size:
            index = pinned.astype(upper.indices.dtype)
            upper += sparse.csr_array((springs, (index, index)), shape=upper.shape)
            diagonal[pinned] += springs
        try:
            if diagonal.min() <= 0:
                raise NotPositiveDefiniteError
            self._factor = factorise(upper, solver)
        except NotPositiveDefiniteError:
            raise SolveError(_MECHANISM.format(place="")) from None
        self.solver = self._factor.name

        pins = sparse.eye_array(self.unknowns, format="csr")[pinned]
        self._border = sparse.vstack([self.matrix[self._long] @ basis, pins], format="csr")
        probe = np.random.default_rng(0).standard_normal(self.unknowns) * np.sqrt(diagonal)
        answers = self._factor.solve(np.column_stack([probe, self._border.T.toarray()]))
        self._require_stiff(probe, answers[:, 0], diagonal)
        self._border_motions = answers[:, 1:]
        self._invert_border(np.concatenate([self._compliance[self._long], -1 / springs]))

    def _invert_border(self, compliance: Array) -> None:
        flexibility = self._border @ self._border_motions
        self._border_inverse = flexibility
        if not flexibility.size:
            return
        scale = 1 / np.sqrt(np.maximum(np.diag(flexibility) + np.abs(compliance), 1e-300))
        values, vectors = np.linalg.eigh(
            scale[:, None] * (flexibility + np.diag(compliance)) * scale
        )
        weakest = np.abs(values).argmin()
        if abs(values[weakest]) < 1e-13:
            involved = self._long[np.abs(vectors[: len(self._long), weakest]) > 1e-3]
            names = ", ".join(f'"{self._names[i]}"' for i in np.unique(self.owners[involved]))
            raise InputError(
                f"The support or coupling {names} holds a motion that is already held, so its "
                "force is undetermined. Remove the repeated one."
            )
        vectors = scale[:, None] * vectors
        self._border_inverse = (vectors / values) @ vectors.T

    def _solve_bordered(self, loads: Array, gaps: Array) -> tuple[Array, Array]:
        motion = self._factor.solve(loads)
        misfit = self._border @ motion
        misfit[: len(gaps)] -= gaps
        forces = self._border_inverse @ misfit
        return motion - self._border_motions @ forces, forces[: len(gaps)]

    def _require_stiff(self, probe: Array, answer: Array, diagonal: Array) -> None:
        """Round-off can let a singular matrix factor; a random load then shows its loose mode."""
        energy = diagonal * answer**2
        if not probe @ answer > 1e-15 * energy.sum():
            node = self._elimination.free[np.nan_to_num(energy).argmax()] // 6
            place = f" near {format_point(self._mesh.nodes[node])}"
            raise SolveError(_MECHANISM.format(place=place))

    def _require_consistent(self) -> None:
        rows = self.matrix[self._rigid]
        misfit = np.abs(rows @ self.offset - self._values[self._rigid])
        for row in np.flatnonzero(misfit > 1e-9 * np.abs(self._values).max(initial=0.0))[:1]:
            node = rows.indices[rows.indptr[row]] // 6
            raise InputError(
                f'"{self._names[self.owners[self._rigid[row]]]}" contradicts another support at '
                f"{format_point(self._mesh.nodes[node])}. Prescribe each motion once."
            )
