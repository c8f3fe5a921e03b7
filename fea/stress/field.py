"""The displacements and stresses of one load case, and every way of reading them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fea.base import tensors
from fea.base.arrays import Array, Vector, format_point, frozen
from fea.base.errors import InputError, suggest
from fea.base.resultant import Extreme, Resultant, largest
from fea.conditions.nodal_loads import vector
from fea.conditions.sections import Assignment
from fea.elements import ELEMENTS
from fea.elements.quadrature import gauss
from fea.mesh.locate import locate
from fea.mesh.mesh import Mesh
from fea.stress.averaging import averaged_stress
from fea.stress.cuts import Cutter
from fea.stress.recovery import LAYERS, StressPoints, recover
from fea.stress.walls import Walls, sharp_edges


@dataclass(frozen=True, eq=False, repr=False)
class StressField:
    """The methods are described at `Result`, which hands on to them."""

    assignment: Assignment
    motion: Array  # (node, freedom)
    points: StressPoints
    stress: Array  # (stress point, layer, 6)
    forces: Mapping[str, Array]  # by kind: (element, node, freedom)
    error: Array  # for each element

    @property
    def mesh(self) -> Mesh:
        return self.assignment.mesh

    @property
    def displacement(self) -> Array:
        return self.motion[:, :3]

    @cached_property
    def nodal_stress(self) -> Array:
        return frozen(self.layer_stress())

    def layer_stress(self, layer: str | None = None, region: str | None = None) -> Array:
        points, layers = self._points_of(region), _layers(layer)
        stress = self.stress[points, layers]
        equivalent = self._von_mises[points, layers]
        worst = stress[np.arange(len(points)), equivalent.argmax(axis=1)]
        order = np.argsort(-equivalent.max(axis=1), kind="stable")
        nodes, first = np.unique(self.points.nodes[points][order], return_index=True)
        nodal = np.zeros((len(self.mesh.nodes), 6))
        nodal[nodes] = worst[order[first]]
        return nodal

    def element_von_mises(self, layer: str | None = None) -> Array:
        return self._centre_von_mises[:, _layers(layer)].max(axis=1)

    def corner_von_mises(self, elements: Array, nodes: Array) -> Array:
        return self._von_mises[self.points.at(elements, nodes)].max(axis=-1)

    def peak_stress(self, region: str | None = None, layer: str | None = None) -> Extreme:
        points = self._points_of(region)
        values = self._von_mises[points, _layers(layer)].max(axis=1)
        return largest(values, self.mesh.nodes[self.points.nodes[points]])

    def averaged_stress(
        self, region: str | None = None, layer: str | None = None, size: float = 50.0
    ) -> Extreme:
        if not size > 0:
            raise InputError(f"The averaging window is {size}; it must be above zero.")
        stress = self._von_mises[:, _layers(layer)]
        return averaged_stress(self.points, stress, self.mesh.elements_of(region), size)

    def nominal_stress(
        self, region: str | None = None, *, along: Vector, stations: Vector | None = None
    ) -> Extreme:
        if {block.kind for block in self.mesh.blocks(self.mesh.elements_of(region))} == {"beam2"}:
            return self.peak_stress(region)
        cutter = self._cutter(region, vector(along, "The axis"))
        if stations is None:
            stations = cutter.stations(np.array(self.peak_stress(region).location))
        thickness = self.assignment.thickness
        return cutter.nominal_stress(self.forces, thickness, np.asarray(stations, dtype=float))

    def leg_stress(self, region: str | None = None, *, along: Vector) -> Extreme:
        if self._has_rotations(region):
            raise InputError("A leg stress needs a region of solids alone.")
        cutter = self._cutter(region, vector(along, "The axis"))
        stations = cutter.stations(np.array(self.peak_stress(region).location))
        return cutter.leg_stress(self.forces, stations)

    def linearised_stress(self, starts: Array, ends: Array, region: str | None = None) -> Extreme:
        starts, ends = np.atleast_2d(starts), np.atleast_2d(ends)
        places, weights = gauss(1, 5)
        points = (starts + ends)[:, None] / 2 + places * (ends - starts)[:, None] / 2
        stress = self.interpolate(points.reshape(-1, 3), region)[1][:, 1].reshape(
            len(starts), -1, 6
        )
        membrane, bending = weights / 2 @ stress, 1.5 * weights * places[:, 0] @ stress
        faces = np.vstack([membrane - bending, membrane + bending])
        return largest(tensors.von_mises(faces), np.vstack([starts, ends]))

    def wall_stress(self, region: str | None, bonded_faces: list[Array]) -> Extreme:
        if self._has_rotations(region):
            return self.peak_stress(region)
        key, kept = ("walls", region), self.points.cutters
        if "edges" not in kept:
            kept["edges"] = sharp_edges(self.mesh, np.concatenate([[-1], *bonded_faces]))
        if key not in kept:
            kept[key] = Walls(self.points, self.mesh.elements_of(region), kept["edges"])
        return kept[key].stress(self.stress[:, 1])

    def cut(self, point: Vector, normal: Vector, region: str | None = None) -> Resultant:
        cutter = self._cutter(region, vector(normal, "A cut's normal"))
        return cutter.load(self.forces, vector(point, "A cut's point"))

    def interpolate(self, points: Array, region: str | None) -> tuple[Array, Array]:
        displacement, stress = np.zeros((len(points), 3)), np.zeros((len(points), len(LAYERS), 6))
        nearest = np.full(len(points), np.inf)
        thickness = self.assignment.thickness
        for block in self.mesh.blocks(self.mesh.elements_of(region)):
            coordinates = self.mesh.nodes[block.nodes]
            found = locate(ELEMENTS[block.kind].shape, coordinates, points, thorough=True)
            # A point of a curved surface can lie a little outside its mesh.
            reach = 0.05 * np.ptp(coordinates[found.cell], axis=1).max(axis=1)
            reach += thickness[block.elements[found.cell]] / 2
            better = (found.distance < nearest) & (found.distance <= reach)
            cells, values = found.cell[better], found.values[better]
            nearest[better] = found.distance[better]
            displacement[better] = np.einsum(
                "pn,pni->pi", values, self.displacement[block.nodes[cells]]
            )
            stress[better] = np.einsum(
                "pn,pnlc->plc", values, self.stress[self.points.of(block)[cells]]
            )
        for point in points[np.isinf(nearest)][:1]:
            where = "the model" if region is None else f'"{region}"'
            raise InputError(f"The point {format_point(point)} is not in {where}.")
        return displacement, stress

    @cached_property
    def _centre_von_mises(self) -> Array:
        values = []
        for block in self.mesh.blocks():
            shape = ELEMENTS[block.kind].shape
            nodal = self.stress[self.points.of(block)]
            centre = np.einsum("n,enlc->elc", shape.values(shape.centre), nodal)
            values.append(tensors.von_mises(centre))
        return np.concatenate(values)

    @cached_property
    def _von_mises(self) -> Array:
        return tensors.von_mises(self.stress)

    def _has_rotations(self, region: str | None) -> bool:
        blocks = self.mesh.blocks(self.mesh.elements_of(region))
        return any(ELEMENTS[block.kind].freedoms == 6 for block in blocks)

    def _cutter(self, region: str | None, normal: Array) -> Cutter:
        key, cutters = (region, *normal), self.points.cutters
        if key not in cutters:
            cutters[key] = Cutter(self.mesh, self.mesh.elements_of(region), normal)
        return cutters[key]

    def _points_of(self, region: str | None) -> Array:
        if region is None:
            return np.arange(len(self.stress))
        blocks = self.mesh.blocks(self.mesh.elements_of(region))
        return np.unique(np.concatenate([self.points.of(block).ravel() for block in blocks]))


def fields_of(assignment: Assignment, motions: Array) -> list[StressField]:
    """One for each of the motions (case, node, freedom)."""
    points, recovered = recover(assignment, motions)
    return [
        StressField(assignment, frozen(motion), points, stress, forces, frozen(error))
        for motion, (stress, forces, error) in zip(motions, recovered, strict=True)
    ]


def _layers(layer: str | None) -> slice:
    if layer is None:
        return slice(None)
    if layer not in LAYERS:
        raise InputError(f'A shell has no layer "{layer}". {suggest(layer, LAYERS)}')
    return slice(LAYERS.index(layer), LAYERS.index(layer) + 1)
