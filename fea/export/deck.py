"""A model as a deck for CalculiX.

Every support and coupling becomes *BOUNDARY, *EQUATION or a spring, and every load a nodal one,
so the other solver gets this model and not its own reading of it. Only a joint between shell and
solid is simplified: each shell node follows the one point of the solid that it touches.
"""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from fea.base.arrays import Array, cross_matrix
from fea.base.errors import InputError, suggest
from fea.base.libraries import sparse
from fea.conditions.constraints import stack
from fea.conditions.problem import Problem
from fea.conditions.sections import material_of
from fea.elements.bar import Bar
from fea.elements.material import Plate
from fea.export.deck_beams import beam_sections
from fea.mesh.connectivity import Block
from fea.mesh.mesh import Mesh
from fea.solvers.elimination import eliminate

KINDS = {
    "C3D4": "tet4",
    "C3D10": "tet10",
    "C3D8": "hex8",
    "C3D8I": "hex8i",
    "C3D8R": "hex8r",
    "C3D6": "wedge6",
    "C3D15": "wedge15",
    "C3D20": "hex20",
    "C3D20R": "hex20r",
    "S3": "tri3",
    "S3R": "tri3",
    "S4": "quad4",
    "S4R": "quad4",
    "S6": "tri6",
    "STRI65": "tri6",
    "S8R": "quad8",
    "S8": "quad8",
}


class _Spare(NamedTuple):
    """The numbers for what the deck has beyond the mesh."""

    nodes: Iterator[int]
    elements: Iterator[int]


def deck_text(problem: Problem, case: str | None = None, title: str = "") -> str:
    """The deck for one load case, or with a step for each. Nodes are numbered from 1."""
    mesh, cases = problem.mesh, problem.load_cases
    if case is not None:
        if case not in cases:
            raise InputError(f'There is no load case "{case}". {suggest(case, cases)}')
        cases = {case: cases[case]}
    lines = ["*HEADING", "rudderfea " + re.sub(r"[^ -~]+", " ", title)[:100]]
    spare = _Spare(*(itertools.count(n + 1) for n in (len(mesh.nodes), mesh.element_count)))
    lines += [*_mesh(problem, spare), *_point_masses(problem, spare), *_constraints(problem, spare)]
    for loads in cases.values():
        lines += ["*STEP", "*STATIC", "*CLOAD, OP=NEW"]
        lines += [f"{n + 1}, {k + 1}, {_real(loads[n, k])}" for n, k in np.argwhere(loads)]
        lines += ["*NODE FILE, OUTPUT=2D", "U, RF", "*EL FILE", "S", "*END STEP"]
    return "\n".join(lines) + "\n"


def _real(value: float) -> str:
    # CalculiX reads no more than 20 characters of a number.
    return f"{value:.12e}"


def _wrapped(entries: Iterable[object], count: int, end: str = "") -> Iterator[str]:
    texts = list(map(str, entries))
    for start in range(0, len(texts), count):
        yield ", ".join(texts[start : start + count]) + (end if start + count < len(texts) else "")


def _set_names(names: Iterable[str]) -> dict[str, str]:
    """Names that cannot be taken for a number or a keyword, and that stay distinct."""
    plain: dict[str, str] = {}
    for index, name in enumerate(names):
        text = re.sub(r"[^A-Z0-9]", "_", name.upper())[:50]
        taken = text in plain.values() or not text[:1].isalpha() or text.startswith("OWN_")
        plain[name] = f"OWN_{index}_{text}" if taken else text
    return plain


def _mesh(problem: Problem, spare: _Spare) -> Iterator[str]:
    mesh, assignment = problem.mesh, problem.assignment
    yield "*NODE, NSET=OWN_NODES"
    for number, point in enumerate(mesh.nodes.tolist(), 1):
        yield f"{number}, {', '.join(map(_real, point))}"
    types = {kind: name for name, kind in reversed(KINDS.items())}
    names = _set_names(dict.fromkeys([*assignment.names, *mesh.regions]))
    for index, (region, section) in enumerate(
        zip(assignment.names, assignment.sections, strict=True)
    ):
        name = names[region]
        material, blocks = (
            material_of(section),
            mesh.blocks(np.flatnonzero(assignment.index == index)),
        )
        yield from (f"*MATERIAL, NAME={name}", "*ELASTIC")
        yield f"{_real(material.youngs_modulus)}, {_real(material.poissons_ratio)}"
        if material.density:
            yield from ("*DENSITY", _real(material.density))
        if isinstance(section, Bar):
            yield from _beams(mesh, next(blocks), section, region, name, spare)
            continue
        for kind, elements, nodes in blocks:
            yield f"*ELEMENT, TYPE={types[kind]}, ELSET={name}"
            for row in (np.column_stack([elements, nodes]) + 1).tolist():
                yield from _wrapped(row, 11, ",")
        if isinstance(section, Plate):
            offset = f", OFFSET={_real(-section.offset / section.thickness)}" * bool(section.offset)
            yield f"*SHELL SECTION, ELSET={name}, MATERIAL={name}{offset}"
            yield _real(section.thickness)
        else:
            yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"
    for region, members in mesh.regions.items():
        if members.facets or members.nodes.size:
            yield f"*NSET, NSET={names[region]}"
            yield from _wrapped(mesh.nodes_of(region) + 1, 12)


def _beams(
    mesh: Mesh, block: Block, bar: Bar, region: str, name: str, spare: _Spare
) -> Iterator[str]:
    """Each gets a middle node, since CalculiX has pipes and boxes only as B32R."""
    middles = list(itertools.islice(spare.nodes, len(block.nodes)))
    yield "*NODE"
    for number, point in zip(middles, mesh.centres[block.elements], strict=True):
        yield f"{number}, {', '.join(map(_real, point))}"
    for index, (shape, sizes, offsets) in enumerate(beam_sections(bar, region)):
        own = f"OWN_FLANGE_{name}" if index else name
        yield f"*ELEMENT, TYPE=B32R, ELSET={own}"
        numbers = spare.elements if index else iter(block.elements + 1)
        for middle, (start, end) in zip(middles, block.nodes + 1, strict=True):
            yield f"{next(numbers)}, {start}, {middle}, {end}"
        placed = "".join(f", OFFSET{axis}={_real(x)}" for axis, x in enumerate(offsets, 1) if x)
        yield f"*BEAM SECTION, ELSET={own}, MATERIAL={name}, SECTION={shape}{placed}"
        yield from (", ".join(map(_real, row)) for row in (sizes, bar.up))


def _point_masses(problem: Problem, spare: _Spare) -> Iterator[str]:
    masses = np.zeros(0) if problem.point_masses is None else problem.point_masses
    for index, mass in enumerate(np.unique(masses[masses > 0]), 1):
        yield f"*ELEMENT, TYPE=MASS, ELSET=OWN_MASS{index}"
        yield from (
            f"{next(spare.elements)}, {node + 1}" for node in np.flatnonzero(masses == mass)
        )
        yield from (f"*MASS, ELSET=OWN_MASS{index}", _real(mass))


def _on_the_solid(matrix: sparse.csr_array, preferred: Array) -> tuple[sparse.csr_array, Array]:
    """For each bonded translation of a shell, that of the point of the solid which it touches."""
    rows = np.flatnonzero((preferred >= 0) & (preferred % 6 < 3) & (np.diff(matrix.indptr) > 1))
    bonded, entries = preferred[rows], matrix[rows].tocoo()
    others = (entries.col % 6 < 3) & (entries.col != bonded[entries.row])
    places = bonded[entries.row[others]], entries.col[others]
    return sparse.csr_array((-entries.data[others], places), shape=(matrix.shape[1],) * 2), bonded


def _without_shell_rotations(
    problem: Problem, matrix: sparse.csr_array, joints: Array
) -> sparse.csr_array:
    """CalculiX turns shells into solids, and misreads their rotations in an equation.

    Each is replaced by the turn of the node's neighbours, of those in the same joint if they will
    do. That leaves out the transverse shear there. Bonded neighbours turn as the solid under them
    does, and saying so keeps a joint's equations from running into one dense system. `joints` has
    each joint equation's dependent freedom, and −1 for other equations.
    """
    mesh = problem.mesh
    several = np.diff(matrix.indptr) > 1
    used = np.unique(matrix[several].indices)
    turning = np.unique(used[used % 6 >= 3] // 6)
    shells = list(mesh.blocks(np.flatnonzero(problem.assignment.thickness)))
    turning = np.intersect1d(
        turning, np.concatenate([[-1], *(own.nodes.ravel() for own in shells)])
    )
    if not turning.size:
        return matrix
    around = defaultdict(list)
    for block in shells:
        for nodes in block.nodes[np.isin(block.nodes, turning).any(axis=1)]:
            for node in nodes:
                around[node].append(nodes)
    kept = np.setdiff1d(np.arange(matrix.shape[1]), 6 * turning[:, None] + [3, 4, 5])
    followed, bonded = _on_the_solid(matrix, joints)
    free_fits, bonded_fits = [(kept, kept, np.ones(len(kept)))], [(kept[:0], kept[:0], np.ones(0))]
    for node in turning:
        inside = [nodes for nodes in around[node] if np.isin(nodes, turning).all()]
        nodes = np.unique(np.concatenate(inside or around[node]))
        arms = cross_matrix(mesh.nodes[nodes] - mesh.nodes[nodes].mean(axis=0))
        fit = np.linalg.solve(-(arms @ arms).sum(axis=0), arms)
        places = 6 * node + np.arange(3, 6)[:, None], 6 * nodes[:, None, None] + np.arange(3)
        rows, columns, factors = (a.ravel() for a in np.broadcast_arrays(*places, fit))
        fits = bonded_fits if np.isin(6 * nodes, bonded).all() else free_fits
        fits.append((rows, columns, factors))

    def as_matrix(fits: list[tuple[Array, Array, Array]]) -> sparse.csr_array:
        rows, columns, factors = map(np.concatenate, zip(*fits, strict=True))
        return sparse.csr_array((factors, (rows, columns)), shape=followed.shape)

    substitution = as_matrix(free_fits) + as_matrix(bonded_fits) @ followed
    chosen = sparse.diags_array(several.astype(float)) @ matrix
    replaced = sparse.csr_array(matrix - chosen + chosen @ substitution)
    replaced.eliminate_zeros()
    return replaced


def _constraints(problem: Problem, spare: _Spare) -> Iterator[str]:
    count = len(problem.mesh.nodes)
    constraints = [c.sparser() if c.sparser else c for c in problem.constraints]
    matrix, values, compliance, preferred = stack(constraints, 6 * count)
    counts = [constraint.matrix.shape[0] for constraint in constraints]
    is_joint = np.repeat([bool(c.sparser) for c in problem.constraints], counts).astype(bool)
    matrix = _without_shell_rotations(problem, matrix, np.where(is_joint, preferred, -1))
    rigid, springs = np.flatnonzero(compliance == 0), np.flatnonzero(compliance)
    # Solved for their dependent freedoms, the equations cannot chain or repeat.
    solved = eliminate(matrix[rigid], preferred[rigid], np.ones(6 * count, dtype=bool))
    offset = solved.offset(values[rigid])
    rows = solved.basis[solved.dependent]
    fixed = np.diff(rows.indptr) == 0

    # One spare node is held at 1 and carries the constants; each spring has a node of its own.
    unit = [next(spare.nodes)] if offset.any() else []
    ends, constant = list(itertools.islice(spare.nodes, len(springs))), 6 * (sum(unit) - 1)
    if unit or ends:
        yield "*NODE"
        yield from (f"{n}, {', '.join(map(_real, problem.mesh.nodes[0]))}" for n in unit + ends)
    held = [(freedom, offset[freedom]) for freedom in solved.dependent[fixed]]
    held += [(constant, 1.0)] * len(unit)
    held += [(6 * (node - 1) + axis, 0.0) for node in ends for axis in (1, 2)]
    if held:
        yield "*BOUNDARY"
        yield from (f"{f // 6 + 1}, {f % 6 + 1}, {f % 6 + 1}, {_real(value)}" for f, value in held)

    def equation(dependent: int, terms: sparse.csr_array, shift: float) -> Iterator[str]:
        freedoms: Array = np.append([dependent, *solved.free[terms.indices]], constant)
        factors = np.append([1.0, *-terms.data], -shift)
        kept = np.flatnonzero(factors)
        yield from ("*EQUATION", str(len(kept)))
        yield from _wrapped(
            (f"{freedoms[i] // 6 + 1}, {freedoms[i] % 6 + 1}, {_real(factors[i])}" for i in kept), 3
        )

    for index in np.flatnonzero(~fixed).tolist():
        dependent = solved.dependent[index]
        yield from equation(dependent, rows[[index]], offset[dependent])
    for index, (row, node) in enumerate(zip(springs, ends, strict=True), 1):
        name = f"OWN_SPRING{index}"
        yield from equation(
            6 * (node - 1), matrix[[row]] @ solved.basis, (matrix[[row]] @ offset)[0]
        )
        yield f"*ELEMENT, TYPE=SPRING1, ELSET={name}"
        yield f"{next(spare.elements)}, {node}"
        yield from (f"*SPRING, ELSET={name}", "1", _real(1 / compliance[row]))
