"""The parts put together, and held as the ship holds them."""

import functools
import operator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import fea
from fea.sections import Section
from geometry.blade import Blade
from geometry.checks import require
from geometry.part import Part
from geometry.pintle import Pintle
from geometry.shaft import TOLERANCE, Seat
from geometry.sole_piece import SolePiece
from geometry.stock import Stock


@dataclass(frozen=True, kw_only=True)
class Rudder(Part):
    """A spade rudder or, with a pintle and a sole piece, one that is held at its heel as well.

    Each flange lies on the outer face of its end plate. The mesh size is the blade's, and the
    other parts are refined in proportion.
    """

    blade: Blade
    stock: Stock
    pintle: Pintle | None = None
    sole_piece: SolePiece | None = None

    def __post_init__(self) -> None:
        blade, stock, pintle, sole_piece = self.blade, self.stock, self.pintle, self.sole_piece
        for name in ("neck_bearing", "upper_bearing", "tiller", "flange"):
            require(getattr(stock, name) is not None, f"stock.{name}", "is needed in a rudder.")
        require(
            (pintle is None) == (sole_piece is None),
            "pintle",
            "and sole_piece go together. Give both, or neither for a spade.",
        )
        faces = [(stock, "top", blade.top_plate / 2)]
        for shaft, end, z in [*faces, (pintle, "bottom", -blade.span - blade.bottom_plate / 2)]:
            if shaft is None:
                continue
            flange = shaft.flange
            require(
                flange is not None
                and getattr(blade, f"{end}_flange") == (flange.length, flange.width),
                f"blade.{end}_flange",
                f"must have the length and width of the {shaft.name}'s flange.",
            )
            require(
                abs(shaft.ends[0] - z) < TOLERANCE,
                shaft.name,
                f"must start on the outer face of the blade's {end} plate, at z = {z:g} mm.",
            )
        if pintle and pintle.flange and sole_piece:
            require(
                sole_piece.bearing == pintle.bearing and sole_piece.bore >= pintle.diameter,
                "sole_piece.bearing",
                "must be the pintle's bearing, with a bore that the pintle fits.",
            )
            highest = pintle.top - pintle.flange.thickness - sole_piece.housing_length / 2
            require(
                pintle.bearing.z < highest,
                "pintle.bearing.z",
                f"puts the sole piece into the pintle's flange. Lower it below z = {highest:g} mm.",
            )

    @property
    def parts(self) -> list[Part]:
        return [part for part in (self.blade, self.stock, self.pintle, self.sole_piece) if part]

    @property
    def bearings(self) -> dict[str, Seat]:
        """The seats of "pintle" (if there is one), "neck" and "upper", from the bottom up."""
        seats = {"pintle": self.pintle.bearing} if self.pintle else {}
        return seats | {name: self.stock.seats[f"{name}_bearing"] for name in ("neck", "upper")}

    @property
    def _bulk(self) -> float:
        return self.blade._bulk

    @property
    def default_size(self) -> float:
        return self.blade.default_size

    @property
    def sections(self) -> dict[str, Section]:
        return {name: section for part in self.parts for name, section in part.sections.items()}

    def unknowns_at(self, size: float) -> float:
        return sum(
            part.unknowns_at(size / self.default_size * part.default_size) for part in self.parts
        )

    def model(self, size: float | None = None) -> fea.Model:
        """The joined and supported model, without loads.

        Its reactions are "pintle", "neck", "upper", "tiller", "hull" (on the sole piece's root),
        and "top_joint" and "bottom_joint" (on the blade).
        """
        model = super().model(size).join("blade.top_flange", "stock.foot", name="top_joint")
        centres = {name: (0, 0, seat.z) for name, seat in self.bearings.items()}
        model = model.support("stock.neck_bearing", "x y", at=centres["neck"], name="neck")
        model = model.support("stock.upper_bearing", "x y z", at=centres["upper"], name="upper")
        model = model.support("stock.tiller", "rz", name="tiller")
        if not self.pintle:
            return model
        return (
            model.join("blade.bottom_flange", "pintle.foot", name="bottom_joint")
            .couple(
                "pintle.bearing", "sole_piece.bearing", "x y", at=centres["pintle"], name="pintle"
            )
            .support("sole_piece.root", name="hull")
        )

    def _mesh(self, size: float) -> fea.Mesh:
        scale = size / self.default_size
        with ThreadPoolExecutor() as pool:
            meshes = pool.map(lambda part: part.mesh(scale * part.default_size), self.parts)
            return functools.reduce(operator.add, meshes)
