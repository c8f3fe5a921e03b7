"""Isoparametric solids."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from fea.arrays import Array
from fea.material import Material
from fea.quadrature import Rule
from fea.shapes import Shape
from fea.tensors import to_components


@dataclass(frozen=True, eq=False)
class Solid:
    shape: Shape
    rule: Rule
    freedoms: ClassVar[int] = 3

    def quality(self, coordinates: Array) -> Array:
        """The smallest Jacobian over the largest: 1 is undistorted, 0 or less is invalid."""
        points = np.vstack([self.rule.points, self.shape.nodes])
        jacobian = self.shape.measure(self.shape.tangents(coordinates, points))
        size = np.ptp(coordinates, axis=1).max(axis=1)
        flat = jacobian[:, : len(self.rule.points)].min(axis=1) <= 1e-13 * size**3
        ratio = jacobian.min(axis=1) / np.maximum(np.abs(jacobian).max(axis=1), 1e-300)
        # The integration points decide: a collapsed or folded corner is poor, but legal.
        ratio = np.where(flat, ratio, np.maximum(ratio, 1e-6))
        return np.where(flat, np.minimum(ratio, 0.0), ratio)

    def stiffness(self, coordinates: Array, material: Material) -> Array:
        """Stiffness matrices: (element, freedom, freedom)."""
        gradients, volumes = self._gradients(coordinates)
        count, points, nodes, _ = gradients.shape
        flat = gradients.reshape(count, points, 3 * nodes)
        products = (flat * volumes[..., None]).transpose(0, 2, 1) @ flat
        products = products.reshape(count, nodes, 3, nodes, 3)
        shear = material.shear_modulus
        matrix = _lame(material) * products + shear * products.transpose(0, 1, 4, 3, 2)
        trace = shear * np.einsum("eaibi->eab", products)
        for axis in range(3):
            matrix[:, :, axis, :, axis] += trace
        return matrix.reshape(count, 3 * nodes, 3 * nodes)

    def response(
        self, coordinates: Array, material: Material, motion: Array
    ) -> tuple[Array, Array]:
        """Stress (case, element, node, 1, 6) and nodal forces shaped like `motion`."""
        gradients, volumes = self._gradients(coordinates)
        slope = motion.swapaxes(-1, -2)[:, :, None] @ gradients
        stress = material.shear_modulus * (slope + slope.swapaxes(-1, -2))
        stress += _lame(material) * np.einsum("...ii", slope)[..., None, None] * np.eye(3)
        forces = ((gradients * volumes[..., None, None]) @ stress).sum(axis=2)
        at_nodes = self.shape.extrapolation(self.rule.points) @ to_components(stress)
        return at_nodes[..., None, :], forces

    def _gradients(self, coordinates: Array) -> tuple[Array, Array]:
        """Shape gradients (element, point, node, xyz) and the volume of each point."""
        tangents = self.shape.tangents(coordinates, self.rule.points)
        a, b, c = np.moveaxis(tangents, -1, 0)
        cofactors = np.stack([np.cross(b, c), np.cross(c, a), np.cross(a, b)], axis=-2)
        jacobian = (cofactors[..., 0, :] * a).sum(axis=-1)
        inverse = cofactors / jacobian[..., None, None]
        return self.shape.gradients(self.rule.points) @ inverse, jacobian * self.rule.weights


def _lame(material: Material) -> float:
    return 2 * material.shear_modulus * material.poissons_ratio / (1 - 2 * material.poissons_ratio)
