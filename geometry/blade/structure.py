"""Where a welded blade's plating, webs and openings lie."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
import shapely

from fea.base.arrays import Array
from geometry.blade.offsets import Offsets
from geometry.blade.planform import Planform, Strip
from geometry.blade.profile import Naca
from geometry.checks import require

FINE_FRACTIONS = np.linspace(0, 1, 401) ** 2


@dataclass(frozen=True)
class Web:
    """An internal plate of the blade.

    Parameters
    ----------
    at
        In mm: for a vertical web, behind the root's leading edge; for a horizontal one, below the
        blade's top.
    thickness
        In mm.
    """

    at: float
    thickness: float


@dataclass(frozen=True)
class CutOut:
    """The space for a horn. Each depth needs a horizontal web.

    Parameters
    ----------
    top
        Down to this depth in mm, the blade starts at the web ahead of the stock.
    bottom
        From `top` to this depth is the pintle's recess, where the blade starts at the web behind
        the stock.
    radius
        Of the recess's two corners, in mm.
    """

    top: float
    bottom: float
    radius: float


@dataclass(frozen=True)
class HubBay:
    """The place of a cone's hub, between two horizontal plates and the webs at the stock.

    Parameters
    ----------
    top, bottom
        The depths of those plates in mm.
    plating
        The thickness of the skin there, and down to the next web, in mm.
    bore
        The stock's diameter in mm.
    """

    top: float
    bottom: float
    plating: float
    bore: float


class Clearance(NamedTuple):
    """The free space between the webs at the stock.

    Attributes
    ----------
    fore, aft
        The x of each web's inner face at the bottom and at the top, in mm.
    width
        The least width between the skins in mm.
    """

    fore: tuple[float, float]
    aft: tuple[float, float]
    width: float


@dataclass(frozen=True, kw_only=True)
class BladeStructure(Planform):
    """The dimensions of a `Blade`, from which its checks, its meshes and its solid are made."""

    profile: Naca | Offsets
    top_plate: float
    bottom_plate: float
    vertical_webs: tuple[Web, ...] = ()
    horizontal_webs: tuple[Web, ...] = ()
    top_flange: tuple[float, float] | None = None
    bottom_flange: tuple[float, float] | None = None
    cut_out: CutOut | None = None
    hub: HubBay | None = None

    tail_corner: ClassVar[float] = 0.96
    """On a blunt tail, the fractions from this one to 1 run across it to the centre line."""

    @property
    def has_blunt_tail(self) -> bool:
        """Whether the profile ends so thick that a plate must close it."""
        half = float(self.profile.half_breadth(1.0))
        return half > 0.005 + self.plating / (2 * min(self.root_chord, self.tip_chord))

    @property
    def webs_at_stock(self) -> tuple[int, int]:
        """The indices of the vertical webs next ahead of the stock axis and next behind it."""
        behind = sum(web.at <= self.root_lead for web in self.vertical_webs)
        return behind - 1, behind

    @property
    def strips(self) -> list[Strip]:
        if not (cut := self.cut_out):
            return super().strips
        fore, aft = (self.web_fractions[index] for index in self.webs_at_stock)
        return [
            Strip(-self.span, -cut.bottom),
            Strip(-cut.bottom, -cut.top, aft),
            Strip(-cut.top, 0.0, fore),
        ]

    @property
    def plates(self) -> dict[str, Web]:
        """The horizontal plates by name, from the top down."""
        webs = {f"horizontal_web_{i}": web for i, web in enumerate(self.horizontal_webs, 1)}
        return {
            "top_plate": Web(0.0, self.top_plate),
            **webs,
            "bottom_plate": Web(self.span, self.bottom_plate),
        }

    def plate_at(self, depth: float) -> tuple[str, float]:
        """The name of a horizontal plate, and its thickness in mm.

        Parameters
        ----------
        depth
            Its depth below the blade's top in mm.
        """
        return next(
            (name, plate.thickness) for name, plate in self.plates.items() if plate.at == depth
        )

    @property
    def pintle_plate(self) -> str:
        """The name of the horizontal plate on which a pintle stands."""
        return self.plate_at(self.cut_out.bottom)[0] if self.cut_out else "bottom_plate"

    def room_at_stock(self, bottom: float, top: float, at_axis: bool = False) -> Clearance:
        """The free space between the webs ahead of and behind the stock.

        Parameters
        ----------
        bottom, top
            The heights in mm.
        at_axis
            Take the width at the stock axis, and not at those webs.
        """
        ends = np.array([bottom, top])
        faces = []
        for index, side in zip(self.webs_at_stock, (1, -1), strict=True):
            x = self.x_at(self.web_fractions[index], ends)
            slant = np.hypot(1, np.diff(x) / np.diff(ends))
            faces.append(x + side * slant * self.vertical_webs[index].thickness / 2)
        places = np.zeros((1, 2)) if at_axis else np.array(faces)
        halves = self.chord(ends) * self.profile.half_breadth(
            (places + self.lead(ends)) / self.chord(ends)
        )
        fore, aft = (tuple(face.tolist()) for face in faces)
        return Clearance(
            fore, aft, 2 * float(halves.min() - (self.hub.plating if self.hub else self.plating))
        )

    @property
    def web_fractions(self) -> list[float]:
        """The place of each vertical web as a fraction of the chord."""
        return [web.at / self.root_chord for web in self.vertical_webs]

    @property
    def levels(self) -> list[float]:
        """The heights in mm of the end plates and the horizontal webs, from the top down."""
        return [0.0, *(-web.at for web in self.horizontal_webs), -self.span]

    def level_below(self, z: float) -> float:
        """The height in mm of the next horizontal plate under a height.

        Parameters
        ----------
        z
            The height in mm, from −span to 0.
        """
        return max((level for level in self.levels if level < z), default=-self.span)

    def outline(self, z: float) -> shapely.Polygon:
        """The outside of the plating in x and y, in mm.

        Parameters
        ----------
        z
            The height in mm, from −span to 0.
        """
        require(-self.span <= z <= 0, "z", f"is {z:g}; the blade lies from {-self.span:g} to 0.")
        side = np.column_stack([FINE_FRACTIONS, self.profile.half_breadth(FINE_FRACTIONS)])
        points = np.vstack([side, side[:0:-1] * [1, -1]])
        return shapely.Polygon(points * self.chord(z) - [self.lead(z), 0])

    def side(self, fractions: Array, z: float, inset: float, shifts: Array | float = 0.0) -> Array:
        """Points along starboard from the nose to the tail, as x and y in mm.

        Parameters
        ----------
        fractions
            Of the chord, from 0 to 1. Those of the webs fall on the webs.
        z
            The height in mm, from −span to 0.
        inset
            From the outside of the plating, in mm.
        shifts
            They move the points aft, in mm.
        """
        outline = self.outline(z)
        ring = shapely.get_coordinates(outline.buffer(-inset) if inset else outline)
        side = ring[ring[:, 1] > 1e-9]
        side = np.vstack([(ring[:, 0].min(), 0), side[side[:, 0].argsort()], (ring[:, 0].max(), 0)])
        webs = np.array(self.web_fractions) * self.chord(z) - self.lead(z)
        end = self.tail_corner if self.has_blunt_tail else 1.0
        x = np.interp(fractions, [0, *self.web_fractions, end], [side[0, 0], *webs, side[-1, 0]])
        points = np.column_stack([x + shifts, np.interp(x + shifts, *side.T)])
        if self.has_blunt_tail:
            corner = side[side[:, 0] > side[-1, 0] - 1e-6, 1].max()
            points[fractions >= end, 1] = corner * (1 - fractions[fractions >= end]) / (1 - end)
        points[[0, -1], 1] = 0
        return points

    def mid_line(self, fractions: Array, z: float) -> Array:
        """The plating's mid-surface in mm: from the nose along starboard, then back along port.

        Parameters
        ----------
        fractions
            Of the chord, from 0 to 1.
        z
            The height in mm, from −span to 0.
        """
        starboard = self.side(fractions, z, self.plating / 2)
        return np.vstack([starboard, starboard[-2:0:-1] * [1, -1]])

    def steel(self, z: float) -> shapely.Geometry:
        """The plating and the vertical webs in mm, as a horizontal cut shows them.

        Parameters
        ----------
        z
            The height in mm, from −span to 0.
        """
        outline, chord = self.outline(z), float(self.chord(z))
        hollow = outline.buffer(-self.plating)
        for web, fraction in zip(self.vertical_webs, self.web_fractions, strict=True):
            x, half = fraction * chord - self.lead(z), web.thickness / 2
            hollow -= shapely.box(x - half, -chord, x + half, chord)
        steel = outline - hollow
        if fore := float(self.fore(np.array(z))):
            face = (
                float(self.x_at(fore, z))
                - self.vertical_webs[self.web_fractions.index(fore)].thickness / 2
            )
            steel &= shapely.box(face, -chord, 2 * chord, chord)
        return steel


def centred(length: float, width: float) -> shapely.Polygon:
    """A rectangle round the stock axis."""
    return shapely.box(-length / 2, -width / 2, length / 2, width / 2)
