"""The welded blade: its dimensions and its section properties."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace

import numpy as np
import shapely

import fea
from fea.arrays import Array
from fea.beam_section import BeamSection, second_moments_of, thin_walled
from fea.sections import Section
from geometry.checks import require, require_positive
from geometry.part import Part
from geometry.profile import Naca
from geometry.steel import A36, Steel

_FINE = np.linspace(0, 1, 401) ** 2


@dataclass(frozen=True)
class Web:
    """An internal plate, `at` this far behind the root's leading edge or below the blade's top."""

    at: float
    thickness: float


@dataclass(frozen=True)
class BladeSection:
    """Properties of a horizontal section, for bending under the side force."""

    area: float
    centroid: float
    second_moment: float
    section_modulus: float
    web_area: float
    torsion_constant: float


@dataclass(frozen=True, kw_only=True)
class Blade(Part):
    """A plated blade from z = 0 down to z = −span.

    The profile is the outside of the plating, and the span runs between the end plates'
    mid-surfaces. A lead is the distance of the leading edge ahead of the stock axis. Vertical webs
    keep their fraction of the chord. A flange (length, width) widens an end plate to a rectangle
    around the stock axis.

    Regions: "blade", and under "blade.": "skin", "port", "starboard", "top_plate",
    "bottom_plate", "vertical_web_1" and on, "horizontal_web_1" and on, "top_flange" and
    "bottom_flange".
    """

    profile: Naca
    span: float
    root_chord: float
    tip_chord: float
    root_lead: float
    tip_lead: float
    plating: float
    top_plate: float
    bottom_plate: float
    vertical_webs: tuple[Web, ...] = ()
    horizontal_webs: tuple[Web, ...] = ()
    top_flange: tuple[float, float] | None = None
    bottom_flange: tuple[float, float] | None = None
    material: Steel = A36

    def __post_init__(self) -> None:
        sizes = ("span", "root_chord", "tip_chord", "plating", "top_plate", "bottom_plate")
        require_positive("blade", **{name: getattr(self, name) for name in sizes})
        ends = (
            ("root", self.root_lead, self.root_chord, "top_flange", self.top_flange),
            ("tip", self.tip_lead, self.tip_chord, "bottom_flange", self.bottom_flange),
        )
        for end, lead, chord, name, flange in ends:
            require(
                -chord < lead < chord,
                f"blade.{end}_lead",
                f"is {lead:g} mm on a chord of {chord:g} mm. Give the distance of the leading "
                "edge ahead of the stock axis.",
            )
            if flange:
                require_positive(f"blade.{name}", length=flange[0], width=flange[1])
                require(
                    flange[0] < chord,
                    f"blade.{name}",
                    f"is {flange[0]:g} mm long; it must be shorter than the chord, {chord:g} mm.",
                )
                require(
                    lead >= 0,
                    f"blade.{end}_lead",
                    f"is {lead:g} mm, so the stock axis and its flange miss the blade's {end}.",
                )
        breadth = self.profile.thickness * min(self.root_chord, self.tip_chord)
        require(
            self.plating < breadth / 2,
            "blade.plating",
            f"is {self.plating:g} mm, which fills a blade {breadth:g} mm thick. Check the units.",
        )
        for name, reach in (("vertical_webs", self.root_chord), ("horizontal_webs", self.span)):
            webs = tuple(sorted(getattr(self, name), key=lambda web: web.at))
            object.__setattr__(self, name, webs)
            _check_webs(f"blade.{name}", webs, reach)
        for web, fraction in zip(self.vertical_webs, self.web_fractions, strict=True):
            depth = 2 * min(self.root_chord, self.tip_chord) * self.profile.half_breadth(fraction)
            require(
                float(depth) > 1.5 * self.plating and fraction * self.tip_chord > self.plating,
                "blade.vertical_webs",
                f"has a web at {web.at:g} mm, where the plating leaves no room. Move it inwards.",
            )

    def chord(self, z: Array | float) -> Array:
        return self.root_chord + (self.root_chord - self.tip_chord) * np.asarray(z) / self.span

    def lead(self, z: Array | float) -> Array:
        return self.root_lead + (self.root_lead - self.tip_lead) * np.asarray(z) / self.span

    @property
    def area(self) -> float:
        """The lateral area in mm²."""
        return self.span * (self.root_chord + self.tip_chord) / 2

    @property
    def area_ahead_of_stock(self) -> float:
        leads = sorted((self.root_lead, self.tip_lead))
        if leads[0] >= 0:
            return self.span * sum(leads) / 2
        return self.span * leads[1] ** 2 / (2 * (leads[1] - leads[0])) if leads[1] > 0 else 0.0

    @property
    def web_fractions(self) -> list[float]:
        return [web.at / self.root_chord for web in self.vertical_webs]

    @property
    def levels(self) -> list[float]:
        """The heights of the end plates and horizontal webs, from the top down."""
        return [0.0, *(-web.at for web in self.horizontal_webs), -self.span]

    def stations(self) -> Array:
        """Heights at which the section stress is judged."""
        return np.linspace(-self.span, 0, 41)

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
        x = np.interp(fractions, [0, *self.web_fractions, 1], [side[0, 0], *webs, side[-1, 0]])
        points = np.column_stack([x + shifts, np.interp(x + shifts, *side.T)])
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
        return outline - hollow

    def section(self, z: float = 0.0) -> BladeSection:
        """The properties of the section at a height from −span to 0."""
        steel = self.steel(z)
        second_moment = float(second_moments_of(steel)[1, 1])
        depths = 2 * self.chord(z) * self.profile.half_breadth(np.array(self.web_fractions))
        return BladeSection(
            area=steel.area,
            centroid=steel.centroid.x,
            second_moment=second_moment,
            section_modulus=second_moment / steel.bounds[3],
            web_area=float(depths @ [web.thickness for web in self.vertical_webs]),
            torsion_constant=self.beam_section(z).torsion_constant,
        )

    def beam_section(self, z: float) -> BeamSection:
        """The section as thin walls in x and y, which gives stresses for any load."""
        even = _FINE[::4]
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
        return thin_walled(np.vstack(points), np.array(walls), np.array(thickness))

    @property
    def _bulk(self) -> float:
        return 2.5 * self.area

    @property
    def default_size(self) -> float:
        return min(50.0, max(self.root_chord, self.tip_chord) / 20)

    @property
    def sections(self) -> dict[str, Section]:
        thickness = {
            "skin": self.plating,
            "top_plate": self.top_plate,
            "bottom_plate": self.bottom_plate,
        }
        for name, webs in (("vertical", self.vertical_webs), ("horizontal", self.horizontal_webs)):
            thickness |= {f"{name}_web_{i}": web.thickness for i, web in enumerate(webs, 1)}
        return {
            f"blade.{name}": fea.Plate(self.material.elastic, t) for name, t in thickness.items()
        }

    def solid_model(self, size: float | None = None) -> fea.Model:
        """The blade in ten-node tetrahedra and without flanges, to check the shells against.

        "blade.skin", "blade.port" and "blade.starboard" are then the outer faces.
        """
        from geometry.blade_solid import mesh_solid_blade

        require_positive("mesh", size=size)
        bare = replace(self, top_flange=None, bottom_flange=None)
        return fea.Model(mesh_solid_blade(bare, size or self.default_size), self.material.elastic)

    def _mesh(self, size: float) -> fea.Mesh:
        from geometry.blade_mesh import mesh_blade

        return mesh_blade(self, size)


def _check_webs(field: str, webs: tuple[Web, ...], reach: float) -> None:
    for web in webs:
        require_positive(field, thickness=web.thickness)
        require(
            web.thickness < web.at < reach - web.thickness,
            field,
            f"has a web at {web.at:g} mm, outside the blade. Place it between 0 and {reach:g} mm.",
        )
    for first, second in itertools.pairwise(webs):
        require(
            second.at - first.at > max(first.thickness, second.thickness),
            field,
            f"has webs at {first.at:g} and {second.at:g} mm, which touch. Remove or move one.",
        )
