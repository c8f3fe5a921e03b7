"""The welded blade: its dimensions and its section properties."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
import shapely

import fea
from fea.arrays import Array
from fea.beam_section import BeamSection, second_moments_of, thin_walled
from fea.sections import Section
from geometry.blade_checks import check_flanges, check_openings, check_webs
from geometry.checks import require, require_positive
from geometry.meshing import Solid
from geometry.offsets import Offsets
from geometry.planform import Planform, Strip
from geometry.profile import Naca

_FINE = np.linspace(0, 1, 401) ** 2


@dataclass(frozen=True)
class Web:
    """An internal plate, `at` this far behind the root's leading edge or below the blade's top."""

    at: float
    thickness: float


@dataclass(frozen=True)
class CutOut:
    """Room for a horn. Depths are below the blade's top, and each needs a horizontal web.

    Down to `top` the blade starts at the web ahead of the stock. From there to `bottom` is the
    pintle's recess, where it starts at the web behind the stock, with corners of this `radius`.
    """

    top: float
    bottom: float
    radius: float


@dataclass(frozen=True)
class HubBay:
    """The place of a cone's hub: between two horizontal plates and the webs beside the stock.

    The skin there, and down to the next web, is `plating` thick. `bore` is the stock's diameter.
    """

    top: float
    bottom: float
    plating: float
    bore: float


class Room(NamedTuple):
    """The x of the webs' inner faces at a bottom and a top, and the least width between skins."""

    fore: tuple[float, float]
    aft: tuple[float, float]
    width: float


@dataclass(frozen=True)
class BladeSection:
    """Properties of a horizontal section, for bending under the side force."""

    area: float
    centroid: float
    second_moment: float
    section_modulus: float
    web_area: float
    torsion_constant: float
    shear_centre: float


@dataclass(frozen=True, kw_only=True)
class Blade(Planform):
    """A plated blade from z = 0 down to z = −span.

    The profile is the outside of the plating, and the span runs between the end plates'
    mid-surfaces. A lead is the distance of the leading edge ahead of the stock axis. Vertical webs
    keep their fraction of the chord. A flange (length, width) widens an end plate to a rectangle
    around the stock axis.

    Regions: "blade", and under "blade.": "skin", "port", "starboard", "top_plate",
    "bottom_plate", "vertical_web_1" and on, "horizontal_web_1" and on, "top_flange",
    "bottom_flange" and, for all at the height of a horn's recess, "recess".
    """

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

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive("blade", top_plate=self.top_plate, bottom_plate=self.bottom_plate)
        breadth = self.profile.thickness * min(self.root_chord, self.tip_chord)
        require(
            self.plating < breadth / 2,
            "blade.plating",
            f"is {self.plating:g} mm, which fills a blade {breadth:g} mm thick. Check the units.",
        )
        for name, reach in (("vertical_webs", self.root_chord), ("horizontal_webs", self.span)):
            webs = tuple(sorted(getattr(self, name), key=lambda web: web.at))
            object.__setattr__(self, name, webs)
            check_webs(f"blade.{name}", webs, reach)
        for web, fraction in zip(self.vertical_webs, self.web_fractions, strict=True):
            depth = 2 * min(self.root_chord, self.tip_chord) * self.profile.half_breadth(fraction)
            require(
                float(depth) > 1.5 * self.plating and fraction * self.tip_chord > self.plating,
                "blade.vertical_webs",
                f"has a web at {web.at:g} mm, where the plating leaves no room. Move it inwards.",
            )

        for z in (0.0, -self.span):
            require(
                self.outline(z).buffer(-self.plating / 2).geom_type == "Polygon",
                "blade.plating",
                "closes the profile at its waist. Make it thinner, or the profile fuller.",
            )
        require(
            not self.has_blunt_tail or max(self.web_fractions, default=0) < self.tail_corner - 0.01,
            "blade.vertical_webs",
            "has a web too near the blunt tail. Move it forward.",
        )
        check_flanges(self)
        check_openings(self)

    @property
    def has_blunt_tail(self) -> bool:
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
        """The name and the thickness of the horizontal plate at a depth."""
        return next(
            (name, plate.thickness) for name, plate in self.plates.items() if plate.at == depth
        )

    @property
    def pintle_plate(self) -> str:
        """The name of the horizontal plate on which a pintle stands."""
        return self.plate_at(self.cut_out.bottom)[0] if self.cut_out else "bottom_plate"

    def room_at_stock(self, bottom: float, top: float, at_axis: bool = False) -> Room:
        """Between the webs beside the stock; the width is at those webs, or at the axis."""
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
        return Room(
            fore, aft, 2 * float(halves.min() - (self.hub.plating if self.hub else self.plating))
        )

    @property
    def web_fractions(self) -> list[float]:
        return [web.at / self.root_chord for web in self.vertical_webs]

    @property
    def levels(self) -> list[float]:
        """The heights of the end plates and horizontal webs, from the top down."""
        return [0.0, *(-web.at for web in self.horizontal_webs), -self.span]

    def level_below(self, z: float) -> float:
        """The height of the next horizontal plate under z."""
        return max((level for level in self.levels if level < z), default=-self.span)

    def outline(self, z: float) -> shapely.Polygon:
        """The outside of the plating at a height from −span to 0."""
        require(-self.span <= z <= 0, "z", f"is {z:g}; the blade lies from {-self.span:g} to 0.")
        side = np.column_stack([_FINE, self.profile.half_breadth(_FINE)])
        points = np.vstack([side, side[:0:-1] * [1, -1]])
        return shapely.Polygon(points * self.chord(z) - [self.lead(z), 0])

    def side(self, fractions: Array, z: float, inset: float, shifts: Array | float = 0.0) -> Array:
        """Points along starboard from nose to tail, `inset` from the outside of the plating.

        `fractions` run from 0 to 1, and those of the webs fall on the webs. `shifts` move them aft.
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
        """The plating's mid-surface: from the nose aft along starboard, then back along port."""
        starboard = self.side(fractions, z, self.plating / 2)
        return np.vstack([starboard, starboard[-2:0:-1] * [1, -1]])

    def steel(self, z: float) -> shapely.Geometry:
        """The plating and the vertical webs, as a horizontal cut shows them."""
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

    def section(self, z: float = 0.0) -> BladeSection:
        """The properties of the section at a height from −span to 0."""
        steel, walls = self.steel(z), self.beam_section(z)
        assert walls.shear_centre is not None
        second_moment = float(second_moments_of(steel)[1, 1])
        depths = 2 * self.chord(z) * self.profile.half_breadth(np.array(self.web_fractions))
        return BladeSection(
            area=steel.area,
            centroid=steel.centroid.x,
            second_moment=second_moment,
            section_modulus=second_moment / steel.bounds[3],
            web_area=float(
                (depths * (np.array(self.web_fractions) >= self.fore(np.array(z))))
                @ [web.thickness for web in self.vertical_webs]
            ),
            torsion_constant=walls.torsion_constant,
            shear_centre=float(walls.shear_centre[0]),
        )

    def beam_section(self, z: float) -> BeamSection:
        """The section as thin walls in x and y, which gives stresses for any load."""
        even = np.union1d(_FINE[::4], [self.tail_corner] * self.has_blunt_tail)
        clear = np.abs(even[:, None] - self.web_fractions).min(axis=1, initial=1) > 1e-6
        fractions = np.union1d(even[clear], self.web_fractions)
        points = [self.mid_line(fractions, z)]
        count = len(points[0])
        walls = [(index, (index + 1) % count) for index in range(count)]
        thickness = [self.plating] * count
        for web, fraction in zip(self.vertical_webs, self.web_fractions, strict=True):
            end = int(np.searchsorted(fractions, fraction))
            inner = np.linspace(points[0][end], points[0][-end], 9)[1:-1]
            first = sum(map(len, points))
            walls += itertools.pairwise([end, *range(first, first + len(inner)), count - end])
            thickness += [web.thickness] * (len(inner) + 1)
            points.append(inner)
        every, ends = np.vstack(points), np.array(walls)
        kept = every[ends, 0].min(axis=1) > self.x_at(self.fore(np.array(z)), z) - 1e-6
        used, ends = np.unique(ends[kept], return_inverse=True)
        return thin_walled(every[used], ends.reshape(-1, 2), np.array(thickness)[kept])

    def properties(self, name: str, z: Array) -> Array:
        """A property of `BladeSection` at many heights, interpolated within each strip."""
        heights, sections = self._sampled_sections
        # The cube root is nearly linear along a taper.
        return np.interp(z, heights, np.cbrt([getattr(section, name) for section in sections])) ** 3

    def second_moments(self, z: Array) -> Array:
        return self.properties("second_moment", z)

    def lumps(self) -> Array:
        z, heights = self._slices()
        known, sections = self._sampled_sections
        centroids = np.interp(z, known, [section.centroid for section in sections])
        rows = np.column_stack([centroids, z, self.properties("area", z) * heights]).tolist()
        for plate in self.plates.values():
            inside, level = self.outline(-plate.at).buffer(-self.plating), -plate.at
            fore = float(self.fore(np.array([level - 1e-3, level + 1e-3])).min())
            inside = shapely.clip_by_rect(inside, float(self.x_at(fore, level)), -1e6, 1e6, 1e6)
            rows.append([inside.centroid.x, level, inside.area * plate.thickness])
        return np.multiply(rows, [1, 1, self.material.density])

    @cached_property
    def _sampled_sections(self) -> tuple[Array, list[BladeSection]]:
        count = 2 if self.root_chord == self.tip_chord else 5
        heights = np.concatenate([np.linspace(s.bottom + 1e-7, s.top, count) for s in self.strips])
        return heights, [self.section(z) for z in heights]

    @property
    def _bulk(self) -> float:
        return 2.5 * self.area

    @property
    def sections(self) -> dict[str, Section]:
        thickness = (
            {"plating": self.plating, "hub_plating": self.hub.plating}
            if self.hub
            else {"skin": self.plating}
        )
        thickness |= {name: plate.thickness for name, plate in self.plates.items()}
        thickness |= {
            f"vertical_web_{i}": web.thickness for i, web in enumerate(self.vertical_webs, 1)
        }
        if self.cut_out:
            thickness["recess_plate"] = self.vertical_webs[self.webs_at_stock[1]].thickness
        return {
            f"blade.{name}": fea.Plate(self.material.elastic, t) for name, t in thickness.items()
        }

    def solid_model(self, size: float | None = None) -> fea.Model:
        """The blade in ten-node tetrahedra and without flanges, to check the shells against.

        "blade.skin", "blade.port" and "blade.starboard" are then the outer faces.
        """
        from geometry.blade_solid import mesh_solid_blade

        require_positive("mesh", size=size)
        require(
            not (self.cut_out or self.hub or self.has_blunt_tail),
            "blade",
            "in solids cannot have a cut-out, a hub or a blunt tail.",
        )
        bare = replace(self, top_flange=None, bottom_flange=None)
        return fea.Model(mesh_solid_blade(bare, size or self.default_size), self.material.elastic)

    def _solids(self) -> dict[str, Solid]:
        from geometry.blade_cad import blade_solid

        return {"blade": blade_solid(self)}

    def _mesh(self, size: float) -> fea.Mesh:
        from geometry.blade_mesh import mesh_blade

        return mesh_blade(self, size)
