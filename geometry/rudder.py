"""The parts put together, and held as the ship holds them."""

import functools
import operator
from dataclasses import dataclass, replace

import numpy as np

import fea
from fea.base.arrays import THREADS
from fea.base.waiting import background, outcome
from fea.conditions.sections import Section
from geometry import footprints
from geometry.blade.plated import Blade
from geometry.bodies import Body
from geometry.cad.meshing import Solid
from geometry.fit import Assembly, check_fit
from geometry.part import Part
from geometry.shafts.shaft import Seat

HUB_FACES = ("top", "bottom", "fore", "aft")


def in_the_hull(model: fea.Model, part: str) -> fea.Model:
    """Hold a part's root. A bar is held by its mean motion, which leaves no false peak there.

    Thin walls and brackets are clamped, since the hull keeps them from warping.
    """
    return model.support(f"{part}.root") if part == "sole_piece" else model.fix(f"{part}.root")


@dataclass(frozen=True, kw_only=True)
class Rudder(Assembly, Part):
    """A blade on its stock, with whatever else holds it and turns it.

    Each flange lies on the outer face of its plate. The mesh size is the blade's, and the other
    parts are refined in proportion.

    Parameters
    ----------
    blade, stock
        Every rudder has these two. A spade needs nothing more.
    pintle
        It needs a sole piece or a horn.
    sole_piece, horn
        One of them holds the pintle.
    trunk
        It holds the neck bearing.
    tiller
        Without it, the stock is held against turning at the tiller's seat.
    """

    def __post_init__(self) -> None:
        check_fit(self)

    @property
    def parts(self) -> dict[str, Part]:
        """The parts that this rudder has, by name."""
        return {name: part for name, part in vars(self).items() if part}

    @property
    def bearings(self) -> dict[str, Seat]:
        """The seats of "pintle" (if there is one), "neck" and "upper", from the bottom up."""
        seats = {"pintle": self.pintle.bearing} if self.pintle else {}
        return seats | {name: self.stock.seats[f"{name}_bearing"] for name in ("neck", "upper")}

    @property
    def journals(self) -> dict[str, str]:
        """For each bearing, its region on the shaft."""
        return {
            name: "pintle.bearing" if name == "pintle" else f"stock.{name}_bearing"
            for name in self.bearings
        }

    @property
    def housings(self) -> dict[str, str]:
        """For each bearing that is not in the hull, its region in the part that holds it."""
        housings = (
            {"pintle": "horn.bearing" if self.horn else "sole_piece.bearing"} if self.pintle else {}
        )
        if self.horn and self.horn.upper_bearing:
            housings["neck"] = "horn.upper_bearing"
        return housings | ({"neck": "trunk.bearing"} if self.trunk else {})

    @property
    def joint(self) -> float:
        """The height in mm at which the blade's load passes into the stock."""
        return -self.blade.hub.top if isinstance(self.blade, Blade) and self.blade.hub else 0.0

    def bodies(self) -> dict[str, Body]:
        found: dict[str, Body] = {}
        for part in self.parts.values():
            found |= part.bodies()
            # This order numbers the parts in VTK files, where a hub or palms follow the pintle.
            if part is self.pintle and not self.stock.flange:
                for name in found.keys() & {"hub", "flange"}:
                    found[name] = found.pop(name)
        return found

    @property
    def _bulk(self) -> float:
        return self.blade._bulk

    @property
    def default_size(self) -> float:
        return self.blade.default_size

    @property
    def sections(self) -> dict[str, Section]:
        return {name: s for part in self.parts.values() for name, s in part.sections.items()}

    def size_of(self, part: Part, size: float | None) -> float:
        """A part's element size in mm.

        Parameters
        ----------
        part
            One of the rudder's parts.
        size
            The blade's element size in mm, or None for the default.
        """
        return part.default_size * (size / self.default_size if size else 1.0)

    def mesh_of(self, name: str, size: float | None = None) -> fea.Mesh:
        """One part's mesh. The plating's mesh fits the faces of the solids on it.

        Parameters
        ----------
        name
            The part.
        size
            The blade's element size in mm.
        """
        part = self.parts[name]
        own_size = self.size_of(part, size)
        mesh = part.mesh(own_size)
        if not isinstance(part, Blade):
            return mesh
        prints = footprints.stock_footprints(part, self.stock)
        if self.pintle:
            prints.append(footprints.pintle_footprint(part, self.pintle))
        return footprints.fitted(mesh, part, prints, own_size)

    def unknowns_at(self, size: float) -> float:
        return sum(part.unknowns_at(self.size_of(part, size)) for part in self.parts.values())

    def memory_at(self, size: float) -> float:
        """A high estimate of the bytes that solving takes, made without a mesh.

        Parameters
        ----------
        size
            The blade's element size in mm.
        """
        # A solid's factor grows with this power. The example rudders take 200 to 900 times it.
        return float(1e3 * self.unknowns_at(size) ** (4 / 3))

    def model(self, size: float | None = None) -> fea.Model:
        """The joined and supported model, without loads.

        Its reactions are "pintle", "neck", "upper" and "tiller" on the rudder, "top_joint" and
        "bottom_joint" on the blade, and "sole_piece.root", "horn.root" and "trunk.root".

        Parameters
        ----------
        size
            The blade's element size in mm; `default_size` unless given.
        """
        model = self._joined(super().model(size))
        for name, journal in self.journals.items():
            centre = (0, 0, self.bearings[name].z)
            if housing := self.housings.get(name):
                model = model.couple(journal, housing, "x y", at=centre, name=name)
            else:
                model = model.support(
                    journal, "x y z" if name == "upper" else "x y", at=centre, name=name
                )
        for holder in sorted({housing.partition(".")[0] for housing in self.housings.values()}):
            model = in_the_hull(model, holder)
        if not self.tiller:
            return model.support("stock.tiller", "rz", name="tiller")
        model, tiller = model.couple("tiller.bore", "stock.tiller"), self.tiller
        if tiller.one_ram:
            held = model.support("tiller.end", "y", name="tiller")
        else:
            # A couple, between the two arms or between the arm and its hub.
            other = "tiller.aft_end" if tiller.points == "both" else "tiller.bore"
            held = model.tie("tiller.end", other, "y", name="tiller")
        on_axis = np.array([0, 0, tiller.seat.z])
        return model.with_constraint(replace(held.constraints[-1], point=on_axis))

    def _joined(self, model: fea.Model) -> fea.Model:
        join = fea.Model.join if isinstance(self.blade, Blade) else fea.Model.couple
        joints = [("top_joint", "blade.top_flange", "stock.foot")]
        if self.stock.hub:
            joints = [("top_joint", f"blade.hub_{face}", f"hub.{face}") for face in HUB_FACES]
        if self.pintle:
            joints.append(("bottom_joint", "blade.bottom_flange", "pintle.foot"))
        for name, on_blade, on_shaft in joints:
            model = join(model, on_blade, on_shaft, name=name)
        return model

    def _solids(self) -> dict[str, Solid]:
        return {name: s for part in self.parts.values() for name, s in part._solids().items()}

    def _mesh(self, size: float) -> fea.Mesh:
        with background(1 if THREADS == 1 else None) as pool:
            meshing = [pool.submit(self.mesh_of, name, size) for name in self.parts]
            return functools.reduce(operator.add, map(outcome, meshing))
