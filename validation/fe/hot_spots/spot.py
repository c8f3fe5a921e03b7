"""A hot spot, and the two load cases from which it is read."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

import fea
from fea.base.arrays import Array
from fea.stress.field import StressField
from geometry import Steel
from validation.design import Design
from validation.fatigue import Detail
from validation.fe import load_cases

SWING, MEAN = "swing", "mean"
BONDED = ", bonded"
# The curves are for steel. Aluminium and bronze have about half this modulus, or less.
_LEAST_MODULUS = 170e3


class Swung(NamedTuple):
    """The load ahead with the helm to one side less that to the other, and half their sum."""

    swing: fea.Result
    mean: fea.Result


def with_swing(model: fea.Model, one_side: Array, other_side: Array) -> fea.Model:
    """With the load cases `SWING` and `MEAN`, from the nodal loads of both helms."""
    model = model.case(SWING).with_nodal_loads(one_side - other_side)
    return model.case(MEAN).with_nodal_loads((one_side + other_side) / 2)


def held_nodes(model: fea.Model, name: str | None = None) -> Array:
    """Those of the plating that are bonded to solids, by all joints or by those of one name."""
    joints = (own for own in model.constraints if own.face is not None and name in (None, own.name))
    return np.concatenate([np.zeros(0, dtype=int), *(np.asarray(own.side) for own in joints)])


def parted_at_joints(model: fea.Model) -> fea.Model:
    """The same model, with no averaging of stress over the edge of a solid under a plate."""
    whole, held, parted = model.assignment, held_nodes(model), copy.copy(model)
    is_bonded = np.concatenate(
        [np.isin(own, held).all(axis=1) for own in model.mesh.cells.values()]
    )
    parted.assignment = replace(
        whole,
        names=(*whole.names, *(f"{name}{BONDED}" for name in whole.names)),
        sections=2 * whole.sections,
        index=whole.index + len(whole.names) * is_bonded,
    )
    return parted


def swung_model(model: fea.Model, design: Design) -> fea.Model:
    """For a rudder that stands alone, with the weight and still water of the local checks."""
    afloat, ahead = load_cases.afloat_design(design), design.loads["ahead"]
    sides = (load_cases.with_rudder_load(model, afloat, ahead.scaled(way)) for way in (1, -1))
    return with_swing(parted_at_joints(model), *(side.load_cases["static"] for side in sides))


def is_steel(metal: Steel) -> bool:
    return metal.youngs_modulus > _LEAST_MODULUS


class StressPath(NamedTuple):
    """The range in MPa at some `distances` in mm, which `axis` describes."""

    axis: str
    distances: Array
    ranges: Array
    read_at: float
    """The distance at which the hot spot's range is read."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class HotSpot:
    """A place where a crack may start, under the load ahead swung from side to side.

    Parameters
    ----------
    name
        Where it is, in words.
    group
        The detail of the rudder that it belongs to, such as "recess_top" or "stock_fillet".
    region
        The plate or the part that would crack.
    location
        In mm.
    stress_range
        In MPa: the structural range at a weld, and the surface's at an edge or a fillet.
    extrapolated_range
        At a weld on a plate's face, the same by DNV's extrapolation.
    mean_stress
        In MPa, from the weight and the still water.
    detail
        Its kind, with its S-N class and factors.
    thickness
        Of its plate in mm; 0 in a forging.
    material
        Its metal.
    path
        The range on the way from it.
    surroundings
        The elements round it, with the swing as their stress.
    view
        The direction from which it can be seen.
    doubts
        For a fillet, as shares: how much the last halving of its elements changed the peak, and
        how far the forces on its submodel's cut differ from those of the coarser model.
    """

    name: str
    group: str
    region: str
    location: tuple[float, float, float]
    stress_range: float
    extrapolated_range: float | None = None
    mean_stress: float
    detail: Detail
    thickness: float = 0.0
    material: Steel
    path: StressPath
    surroundings: StressField
    view: Array
    doubts: Mapping[str, float] = field(default_factory=dict)

    @property
    def judged_range(self) -> float:
        """In MPa: the larger of the two ranges. The factor 1.12 falls short of a steep rise."""
        return max(self.stress_range, self.extrapolated_range or 0.0)

    def __repr__(self) -> str:
        return f"HotSpot({self.name!r}, {self.stress_range:.4g} MPa)"


def point(coordinates: Array) -> tuple[float, float, float]:
    x, y, z = np.asarray(coordinates, dtype=float).tolist()
    return x, y, z
