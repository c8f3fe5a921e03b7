"""Reference cells and their shape functions. Nodes are in the order of VTK and Abaqus."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fea.base.arrays import Array
from fea.elements import quadrature

Connectivity = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, eq=False)
class Shape:
    """A cell whose shape functions are the monomials `powers`, fitted to `nodes`."""

    name: str
    nodes: Array
    powers: Array
    simplex: bool
    edges: Connectivity = ()
    facets: Connectivity = ()
    """Faces of a solid, anticlockwise from outside and in Abaqus order; edges of a surface."""
    facet_shape: Shape | None = None
    corner_shape: Shape | None = None

    @property
    def dimension(self) -> int:
        return self.nodes.shape[1]

    @property
    def linear(self) -> Shape:
        return self.corner_shape or self

    @property
    def centre(self) -> Array:
        return self.nodes.mean(axis=0)

    @cached_property
    def _coefficients(self) -> Array:
        return np.linalg.inv(_monomials(self.nodes, self.powers))

    def values(self, points: Array) -> Array:
        """Shape functions at reference points: (point, node)."""
        return _monomials(points, self.powers) @ self._coefficients

    def gradients(self, points: Array) -> Array:
        """Their derivatives: (point, node, reference axis)."""
        slopes = [
            (_monomials(points, np.maximum(self.powers - step, 0)) * self.powers[:, axis])
            @ self._coefficients
            for axis, step in enumerate(np.eye(self.dimension, dtype=int))
        ]
        return np.stack(slopes, axis=-1)

    def rule(self, order: int) -> quadrature.Rule:
        build = quadrature.collapsed_gauss if self.simplex else quadrature.gauss
        return build(self.dimension, order)

    def outside(self, points: Array) -> Array:
        """How far reference points lie outside the cell; negative inside."""
        if self.simplex:
            return np.maximum(-points.min(axis=-1), points.sum(axis=-1) - 1)
        return (np.abs(points).max(axis=-1) - 1) / 2

    def tangents(self, coordinates: Array, points: Array) -> Array:
        """The Jacobian of cells (cell, node, xyz): (cell, point, xyz, reference axis)."""
        gradients = self.gradients(points).transpose(1, 0, 2)
        return np.tensordot(coordinates, gradients, axes=(1, 0)).transpose(0, 2, 1, 3)

    def measure(self, tangents: Array) -> Array:
        """Length, area or signed volume per unit of the reference cell."""
        if self.dimension == 1:
            return np.linalg.norm(tangents[..., 0], axis=-1)
        normal = np.cross(tangents[..., 0], tangents[..., 1])
        if self.dimension == 2:
            return np.linalg.norm(normal, axis=-1)
        return (normal * tangents[..., 2]).sum(axis=-1)

    def products(self, coordinates: Array) -> Array:
        """The integrals of each pair of shape functions over cells: (cell, node, node)."""
        points, weights = self.rule(3 + self.simplex)
        values = self.values(points)
        sizes = self.measure(self.tangents(coordinates, points)) * weights
        return np.tensordot(sizes, values[:, :, None] * values[:, None], axes=1)

    def extrapolation(self, points: Array) -> Array:
        """The matrix that carries values from integration points to the nodes."""
        for basis in (self, self.linear):
            if len(points) >= len(basis.nodes):
                return basis.values(self.nodes) @ np.linalg.pinv(basis.values(points))
        return np.full((len(self.nodes), len(points)), 1 / len(points))


def _monomials(points: Array, powers: Array) -> Array:
    ladder = np.stack([np.ones_like(points), points, points * points], axis=-1)
    product = ladder[..., 0, powers[:, 0]]
    for axis in range(1, powers.shape[1]):
        product *= ladder[..., axis, powers[:, axis]]
    return product


def _powers(dimension: int, degree: int, simplex: bool) -> Array:
    """Complete polynomials on a simplex, the serendipity family on a cube."""
    every = itertools.product(range(degree + 1), repeat=dimension)
    return np.array([p for p in every if (sum(p) <= degree if simplex else p.count(2) <= 1)])


def _linear(
    name: str,
    corners: list[list[int]],
    edges: Connectivity,
    facets: Connectivity = (),
    facet_shape: Shape | None = None,
) -> Shape:
    nodes = np.array(corners, dtype=float)
    simplex = nodes.min() == 0
    powers = _powers(nodes.shape[1], 1, simplex)
    return Shape(name, nodes, powers, simplex, edges, facets, facet_shape)


def _quadratic(name: str, linear: Shape, facet_shape: Shape | None = None) -> Shape:
    middle = {frozenset(edge): len(linear.nodes) + i for i, edge in enumerate(linear.edges)}
    sides = facet_shape.edges if facet_shape else ()
    facets = tuple(
        facet + tuple(middle[frozenset((facet[a], facet[b]))] for a, b in sides)
        for facet in linear.facets
    )
    nodes = np.vstack([linear.nodes, linear.nodes[np.array(linear.edges)].mean(axis=1)])
    powers = _powers(linear.dimension, 2, linear.simplex)
    return Shape(name, nodes, powers, linear.simplex, linear.edges, facets, facet_shape, linear)


_TRIANGLE = ((0, 1), (1, 2), (2, 0))
_SQUARE = ((0, 1), (1, 2), (2, 3), (3, 0))
_SQUARE_CORNERS = [[-1, -1], [1, -1], [1, 1], [-1, 1]]

LINE2 = _linear("line2", [[-1], [1]], ((0, 1),))
TRI3 = _linear("tri3", [[0, 0], [1, 0], [0, 1]], _TRIANGLE, _TRIANGLE, LINE2)
QUAD4 = _linear("quad4", _SQUARE_CORNERS, _SQUARE, _SQUARE, LINE2)
TET4 = _linear(
    "tet4",
    [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
    (*_TRIANGLE, (0, 3), (1, 3), (2, 3)),
    ((0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3)),
    TRI3,
)
HEX8 = _linear(
    "hex8",
    [[*corner, level] for level in (-1, 1) for corner in _SQUARE_CORNERS],
    (*_SQUARE, (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)),
    ((0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)),
    QUAD4,
)
LINE3 = _quadratic("line3", LINE2)
TRI6 = _quadratic("tri6", TRI3, LINE3)
QUAD8 = _quadratic("quad8", QUAD4, LINE3)
TET10 = _quadratic("tet10", TET4, TRI6)
HEX20 = _quadratic("hex20", HEX8, QUAD8)

FACET_SHAPES = {shape.name: shape for shape in (LINE2, LINE3, TRI3, TRI6, QUAD4, QUAD8)}
