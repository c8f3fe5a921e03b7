"""The welded blade: its section properties, its mass and its models."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

import fea
from fea.base.arrays import Array
from fea.conditions.sections import Section
from fea.stress.beam_section import BeamSection, second_moments_of, thin_walled
from geometry.blade.checks import check_flanges, check_openings, check_webs
from geometry.blade.shell_mesh import mesh_blade
from geometry.blade.solid import blade_solid
from geometry.blade.solid_mesh import mesh_solid_blade
from geometry.blade.structure import FINE_FRACTIONS, BladeStructure
from geometry.bodies import Body, Cuts
from geometry.cad.meshing import Solid
from geometry.checks import require, require_positive


@dataclass(frozen=True)
class BladeSection:
    """The properties of a horizontal section, for bending under the side force.

    Attributes
    ----------
    area, web_area
        Of all the steel and of the vertical webs, in mm².
    centroid, shear_centre
        Their x in mm.
    second_moment, torsion_constant
        In mm⁴.
    section_modulus
        In mm³.
    """

    area: float
    centroid: float
    second_moment: float
    section_modulus: float
    web_area: float
    torsion_constant: float
    shear_centre: float


@dataclass(frozen=True, kw_only=True)
class Blade(BladeStructure):
    """A plated blade from z = 0 down to z = −span. Lengths are in mm.

    Its regions are "blade" and, under "blade.": "skin", "port", "starboard", "top_plate",
    "bottom_plate", "vertical_web_1" and on, "horizontal_web_1" and on, "top_flange",
    "bottom_flange", and "recess" for all at the height of a horn's recess.

    Parameters
    ----------
    span
        The distance between the mid-surfaces of the end plates.
    root_chord, tip_chord
        The chords at the top and at the bottom.
    root_lead, tip_lead
        How far the leading edge stands ahead of the stock axis, at the top and at the bottom.
    plating
        The thickness of the skin.
    material
        The steel.
    profile
        The outside of the plating.
    top_plate, bottom_plate
        The thicknesses of the end plates.
    vertical_webs
        They keep their fraction of the chord.
    horizontal_webs
        They lie between the end plates.
    top_flange, bottom_flange
        A length and a width, to which an end plate is widened round the stock axis.
    cut_out
        The space for a horn.
    hub
        The place of a cone coupling's hub.

    Examples
    --------
    >>> blade = geometry.Blade(
    ...     profile=geometry.Naca.named("NACA 0018"), span=2000, root_chord=1200, tip_chord=800,
    ...     root_lead=300, tip_lead=200, plating=10, top_plate=30, bottom_plate=12,
    ...     vertical_webs=(geometry.Web(at=300, thickness=12),),
    ... )
    >>> blade.area
    2000000.0
    """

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

    def section(self, z: float = 0.0) -> BladeSection:
        """The properties of a horizontal section.

        Parameters
        ----------
        z
            The height in mm, from −span to 0.
        """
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
        """A horizontal section as thin walls, which gives the stresses for any load.

        Parameters
        ----------
        z
            The height in mm, from −span to 0.
        """
        even = np.union1d(FINE_FRACTIONS[::4], [self.tail_corner] * self.has_blunt_tail)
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
        """A property of the section at many heights, interpolated within each strip.

        Parameters
        ----------
        name
            An attribute of what `section` returns, whose unit it has.
        z
            Heights in mm, up from the blade's top.
        """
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

    def bodies(self) -> dict[str, Body]:
        return {"blade": Body(self.material, Cuts("blade", 2, self.stations()))}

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

        Parameters
        ----------
        size
            The element size in mm.
        """
        require_positive("mesh", size=size)
        require(
            not (self.cut_out or self.hub or self.has_blunt_tail),
            "blade",
            "in solids cannot have a cut-out, a hub or a blunt tail.",
        )
        bare = replace(self, top_flange=None, bottom_flange=None)
        return fea.Model(mesh_solid_blade(bare, size or self.default_size), self.material.elastic)

    def _solids(self) -> dict[str, Solid]:
        return {"blade": blade_solid(self)}

    def _mesh(self, size: float) -> fea.Mesh:
        return mesh_blade(self, size)
