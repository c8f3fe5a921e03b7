"""Flat shells with three or four nodes and six freedoms a node.

Bending and transverse shear follow Katili's discrete Kirchhoff-Mindlin elements (DKMT, DKMQ).
The membrane is linear; the quadrilateral adds two incompatible modes a direction. The drilling
rotation is tied to the membrane's own rotation by a Hughes-Brezzi penalty. The nodes of a warped
quadrilateral reach its mean plane through rigid links.
"""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from fea.base.arrays import Array, unit
from fea.base.tensors import to_components
from fea.elements.blocks import upper_blocks
from fea.elements.material import Material, Plate
from fea.elements.quadrature import Rule
from fea.elements.shapes import QUAD8, TRI6, Shape

SHEAR_CORRECTION = 5 / 6
# The drilling penalty is the shear modulus up to an element area of this many t², and falls as
# 1/area beyond. It so keeps in step with the bending stiffness, and thin shells do not lock.
DRILLING_AREA = 10.0

U, V, W, RX, RY, RZ = range(6)


class _Operators(NamedTuple):
    axes: Array  # (element, local axis, xyz)
    strains: Array  # (element, point, 9, freedom): membrane 3, drilling 1, curvature 3, shear 2
    moduli: Array  # (element, 9, 9)
    areas: Array  # (element, point)
    gradients: Array  # (element, point, node, local axis)


def normals(coordinates: Array) -> Array:
    """Twice the vector area of triangles or quadrilaterals, from their diagonals."""
    return np.cross(coordinates[:, 2] - coordinates[:, 0], coordinates[:, -1] - coordinates[:, 1])


@dataclass(frozen=True, eq=False)
class Shell:
    shape: Shape
    rule: Rule
    freedoms: ClassVar[int] = 6

    def quality(self, coordinates: Array) -> Array:
        """The sine of the worst corner: 1 is square, 0 or less is flat, concave or crossed."""
        ahead = np.roll(coordinates, -1, axis=1) - coordinates
        with np.errstate(invalid="ignore", divide="ignore"):
            corners = np.cross(unit(np.roll(ahead, 1, axis=1)), unit(ahead))
            sines = np.einsum("eai,ei->ea", corners, unit(normals(coordinates))).min(axis=1)
        return np.where(np.abs(sines) > 1e-9, sines, 0.0)

    def stiffness(self, coordinates: Array, plate: Plate) -> Array:
        _, strains, moduli, areas, _ = self._operators(coordinates, plate)
        return upper_blocks(_integrate(strains, moduli, areas, strains))

    def mass(self, coordinates: Array, plate: Plate) -> Array:
        """With rotary inertia, which thin-plate theory leaves out along with the shear."""
        normal = unit(normals(coordinates))
        inertia = np.zeros((len(normal), 6, 6))
        inertia[:, :3, :3] = np.eye(3)
        inertia[:, 3:, 3:] = np.eye(3) - normal[:, :, None] * normal[:, None]
        inertia[:, 3:, 3:] *= plate.transverse_shear * plate.thickness**2 / 12
        inertia *= plate.material.density * plate.thickness
        return _between_nodes(self.shape.products(coordinates), inertia)

    def geometric_stiffness(self, coordinates: Array, plate: Plate, motion: Array) -> Array:
        """From the membrane forces."""
        _, strains, moduli, areas, gradients = self._operators(coordinates, plate)
        forces = (moduli[:, None] @ strains @ motion.reshape(len(motion), 1, -1, 1))[..., 0]
        tensors = forces[..., [[0, 2], [2, 1]]] * areas[..., None, None]
        products = (gradients @ tensors @ gradients.mT).sum(axis=1)
        return _between_nodes(products, np.diag([1.0, 1, 1, 0, 0, 0])[None])

    def response(self, coordinates: Array, plate: Plate, motion: Array) -> tuple[Array, Array]:
        """Stress (case, element, node, bottom/middle/top, 6) and nodal forces like `motion`."""
        axes, strains, moduli, areas, _ = self._operators(coordinates, plate)
        thickness = plate.thickness
        flat = strains.reshape(len(strains), -1, strains.shape[-1])
        strained = flat @ motion.reshape(*motion.shape[:2], -1, 1)
        resultants = strained.reshape(len(motion), *strains.shape[:3]) @ moduli
        forces = (resultants * areas[..., None]).reshape(*motion.shape[:2], 1, -1) @ flat
        at_nodes = self.shape.extrapolation(self.rule.points) @ resultants
        membrane, bending = at_nodes[..., 0:3] / thickness, at_nodes[..., 4:7] * 6 / thickness**2
        layers = np.stack([membrane - bending, membrane, membrane + bending], axis=-2)
        first, second = axes[:, 0, :, None], axes[:, 1, :, None]
        mixed = first * second.swapaxes(1, 2)
        dyads = [first * first.swapaxes(1, 2), second * second.swapaxes(1, 2), mixed + mixed.mT]
        basis = to_components(np.stack(dyads, axis=1))
        return layers @ basis[:, None], forces.reshape(motion.shape)

    def _operators(self, coordinates: Array, plate: Plate) -> _Operators:
        normal = unit(normals(coordinates))
        along = unit(coordinates[:, 2] - coordinates[:, 0])
        axes = np.stack([along, np.cross(normal, along), normal], axis=1)
        local = (coordinates - coordinates.mean(axis=1, keepdims=True)) @ axes.mT
        plane, warp = local[..., :2], local[..., 2]

        tangents = self.shape.tangents(plane, self.rule.points)
        inverse, jacobian = _inverted(tangents)
        areas = jacobian * self.rule.weights
        gradients = self.shape.gradients(self.rule.points) @ inverse
        moduli = _moduli(plate.material, plate.thickness, areas.sum(axis=1))

        count, points, nodes, _ = gradients.shape
        strains = np.zeros((count, points, 9, nodes, 6))
        strains[:, :, :4, :, :2] = _membrane_strains(gradients)
        strains[:, :, 3, :, RZ] = -self.shape.values(self.rule.points)
        strains[:, :, 4:7, :, RY], strains[:, :, 4:7, :, RX] = np.moveaxis(
            _membrane_strains(gradients)[:, :, :3] * [1, -1], -1, 0
        )
        flat = strains.reshape(count, points, 9, 6 * nodes)
        bending_over_shear = plate.transverse_shear * moduli[0, 4, 4] / moduli[0, 7, 7]
        flat[:, :, 4:] += self._edge_strains(plane, inverse, bending_over_shear)
        if not self.shape.simplex:
            flat[:, :, :4] += self._incompatible_strains(plane, jacobian, flat[:, :, :4], moduli)

        strains[..., RY] -= strains[..., U] * warp[:, None, None]
        strains[..., RX] += strains[..., V] * warp[:, None, None]
        turned = (strains.reshape(count, -1, 3) @ axes).reshape(flat.shape)
        return _Operators(axes, turned, moduli, areas, gradients)

    def _edge_strains(self, plane: Array, inverse: Array, bending_over_shear: float) -> Array:
        """Curvature and shear from the quadratic slope along each edge."""
        count, nodes, _ = plane.shape
        edge = np.roll(plane, -1, axis=1) - plane
        length = np.linalg.norm(edge, axis=-1)
        direction = edge / length[..., None]

        # The shear along each edge if the slope were linear; the bubble takes up its thin share.
        gap = np.zeros((count, nodes, nodes, 6))
        for index, ends in enumerate(self.shape.edges):
            for node, sign in zip(ends, (-1, 1), strict=True):
                gap[:, index, node, W] = sign / length[:, index]
                gap[:, index, node, RY] = direction[:, index, 0] / 2
                gap[:, index, node, RX] = -direction[:, index, 1] / 2
        softness = 12 * bending_over_shear / length**2

        quadratic = TRI6 if self.shape.simplex else QUAD8
        bubbles = quadratic.gradients(self.rule.points)[:, nodes:] @ inverse
        curvature = np.einsum("eqski,eki->eqsk", _membrane_strains(bubbles)[:, :, :3], direction)
        shear = (self._edge_functions() @ inverse).mT * (length * softness)[:, None, None]
        per_edge = np.concatenate([-1.5 * curvature, shear], axis=2) / (1 + softness)[:, None, None]
        return per_edge @ gap.reshape(count, 1, nodes, -1)

    def _edge_functions(self) -> Array:
        """Vector fields whose line integral is 1 along their own edge and 0 along the others."""
        r, s = self.rule.points.T
        if self.shape.simplex:
            fields = np.array([[1 - s, r], [-s, r], [-s, r - 1]])
        else:
            fields = np.array([[1 - s, 0 * r], [0 * r, 1 + r], [-1 - s, 0 * r], [0 * r, r - 1]]) / 4
        return fields.transpose(2, 0, 1)

    def _incompatible_strains(
        self, plane: Array, jacobian: Array, strains: Array, moduli: Array
    ) -> Array:
        """The condensed modes 1 − r² and 1 − s², in Taylor's form that passes the patch test."""
        inverse, at_centre = _inverted(self.shape.tangents(plane, np.zeros((1, 2))))
        slopes = -2 * self.rule.points[:, :, None] * np.eye(2)
        scale = (at_centre / jacobian)[..., None, None]
        modes = _membrane_strains(slopes @ inverse * scale)
        modes = modes.reshape(*modes.shape[:3], 4)
        moduli, areas = moduli[:, :4, :4], jacobian * self.rule.weights
        amplitudes = np.linalg.solve(
            _integrate(modes, moduli, areas, modes), _integrate(modes, moduli, areas, strains)
        )
        return -modes @ amplitudes[:, None]


def _between_nodes(products: Array, freedoms: Array) -> Array:
    """The blocks of a number for each pair of nodes times a matrix for their six freedoms."""
    count, nodes, _ = products.shape
    whole = products[:, :, None, :, None] * freedoms[:, None, :, None, :]
    return upper_blocks(whole.reshape(count, 6 * nodes, 6 * nodes))


def _inverted(matrices: Array) -> tuple[Array, Array]:
    """Inverses and determinants of 2 × 2 matrices, for which LAPACK is slow."""
    determinants = (
        matrices[..., 0, 0] * matrices[..., 1, 1] - matrices[..., 0, 1] * matrices[..., 1, 0]
    )
    adjugates = matrices[..., ::-1, ::-1].mT * [[1, -1], [-1, 1]]
    return adjugates / determinants[..., None, None], determinants


def _membrane_strains(gradients: Array) -> Array:
    """εx, εy, γxy and the rotation from a plane field: (element, point, 4, node, direction)."""
    dx, dy = gradients[..., 0], gradients[..., 1]
    strains = np.zeros((*dx.shape[:2], 4, dx.shape[2], 2))
    strains[:, :, 0, :, 0] = strains[:, :, 2, :, 1] = dx
    strains[:, :, 1, :, 1] = strains[:, :, 2, :, 0] = dy
    strains[:, :, 3, :, 0], strains[:, :, 3, :, 1] = -dy / 2, dx / 2
    return strains


def _moduli(material: Material, thickness: float, area: Array) -> Array:
    ratio, shear = material.poissons_ratio, material.shear_modulus
    plane_stress = np.array([[1, ratio, 0], [ratio, 1, 0], [0, 0, (1 - ratio) / 2]])
    plane_stress *= material.youngs_modulus / (1 - ratio**2)
    moduli = np.zeros((len(area), 9, 9))
    moduli[:, :3, :3] = plane_stress * thickness
    moduli[:, 3, 3] = shear * thickness / (1 + area / (DRILLING_AREA * thickness**2))
    moduli[:, 4:7, 4:7] = plane_stress * thickness**3 / 12
    moduli[:, 7:, 7:] = np.eye(2) * SHEAR_CORRECTION * shear * thickness
    return moduli


def _integrate(left: Array, moduli: Array, areas: Array, right: Array) -> Array:
    """∫ leftᵀ · moduli · right dA."""
    weighted = moduli[:, None] @ right * areas[..., None, None]
    count = len(areas)
    return left.reshape(count, -1, left.shape[-1]).mT @ weighted.reshape(count, -1, right.shape[-1])
