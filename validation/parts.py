"""The meshed parts of a rudder, and how the section stress of each is found."""

from typing import NamedTuple

import numpy as np

import fea
from fea.arrays import Array
from fea.resultant import Extreme
from geometry import Blade, Rudder, Steel
from validation.findings import OWN_LIMIT


class Cuts(NamedTuple):
    """Plane sections of a region, at `stations` along the axis with this index."""

    region: str
    axis: int
    stations: Array

    def stress(self, result: fea.Result) -> Extreme:
        along = np.eye(3)[self.axis]
        return result.nominal_stress(self.region, along=along, stations=self.stations)


class Lines(NamedTuple):
    """Lines through the wall of a region that is no beam."""

    region: str
    starts: Array
    ends: Array

    def stress(self, result: fea.Result) -> Extreme:
        return result.linearised_stress(self.starts, self.ends, self.region)


class MeshedPart(NamedTuple):
    """A part's steel, where its nominal stress is taken, and the clause that limits that."""

    material: Steel
    nominal: Cuts | Lines
    clause: str | None = None


def parts_of(rudder: Rudder) -> dict[str, MeshedPart]:
    blade, stock = rudder.blade, rudder.stock
    region, clause = (
        ("blade", "UR S10.5.1") if isinstance(blade, Blade) else ("blade.mainpiece", "UR S10.5.4.1")
    )
    parts = {"blade": MeshedPart(blade.material, Cuts(region, 2, blade.stations()), clause)}
    for shaft, clause in ((stock, "UR S10.4.2"), (rudder.pintle, OWN_LIMIT)):
        if shaft:
            cuts = Cuts(shaft.name, 2, shaft.stations())
            parts[shaft.name] = MeshedPart(shaft.material, cuts, clause)
        if shaft and shaft.flange:
            lines = Lines(shaft.flange_name, *shaft.flange_lines())
            parts[shaft.flange_name] = MeshedPart(shaft.flange.material, lines)
    for name, coupling in (("hub", stock.hub), ("flange", stock.palms)):
        if coupling:
            parts[name] = MeshedPart(coupling.material, Lines(name, *stock.coupling_lines()))
    for name, axis, clause in (
        ("sole_piece", 0, "UR S10.9.1.1"),
        ("horn", 2, "UR S10.9.2.1"),
        ("trunk", 2, "UR S10.9.3.2"),
        ("tiller", 0, OWN_LIMIT),
    ):
        if part := getattr(rudder, name):
            parts[name] = MeshedPart(part.material, Cuts(name, axis, part.stations()), clause)
    return parts


def parts_in(rudder: Rudder, mesh: fea.Mesh) -> dict[str, MeshedPart]:
    return {name: part for name, part in parts_of(rudder).items() if name in mesh.regions}


def has_recess(rudder: Rudder) -> bool:
    return isinstance(rudder.blade, Blade) and rudder.blade.cut_out is not None


def recess_cuts(blade: Blade) -> tuple[Cuts, Cuts]:
    """The blade's sections in a horn's recess, and those outside it."""
    cut, stations = blade.cut_out, blade.stations()
    assert cut
    outside = stations[(stations < -cut.bottom) | (stations > -cut.top)]
    return (
        Cuts("blade", 2, np.linspace(1 - cut.bottom, -1 - cut.top, 7)),
        Cuts("blade", 2, np.append(outside, [-1 - cut.bottom, 1 - cut.top])),
    )
