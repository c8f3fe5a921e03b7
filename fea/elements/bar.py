"""The material and cross-section of beam elements."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

import numpy as np

from fea.base.errors import InputError
from fea.elements.material import Material


@dataclass(frozen=True)
class Bar:
    """The material and cross-section of beam elements.

    Make one with `rectangle`, `tube`, `box` or `tee`. Each pair of values is (across the width,
    up). The shear centre is taken at the centroid, and warping is free.

    Parameters
    ----------
    material
        What the bar is made of.
    area
        In mm².
    second_moments
        In mm⁴, for bending across the width and for bending up.
    shear_areas
        In mm².
    torsion_constant
        In mm⁴.
    torsion_modulus
        The torque over the largest shear stress, in mm³.
    fibres
        The outermost points, in mm from the centroid.
    up
        The direction of the section's height.
    offset
        From the nodes to the centroid along `up`, in mm.
    side_offset
        The same across the width, along `up` × the beam's direction.
    drawn_as
        The name of the method that made it, and its sizes. A deck needs them.
    """

    material: Material
    area: float
    second_moments: tuple[float, float]
    shear_areas: tuple[float, float]
    torsion_constant: float
    torsion_modulus: float
    fibres: tuple[tuple[float, float], ...]
    up: tuple[float, float, float] = (0.0, 0.0, 1.0)
    offset: float = 0.0
    side_offset: float = 0.0
    drawn_as: tuple[str, tuple[float, ...]] | None = field(default=None, compare=False, repr=False)

    def placed(self, *, up: tuple[float, float, float], offset: float = 0.0) -> Bar:
        """The same bar, turned about its axis and moved off its nodes.

        Parameters
        ----------
        up
            The direction of the section's height.
        offset
            From the nodes to the centroid along `up`, in mm.
        """
        return replace(self, up=up, offset=offset)

    @staticmethod
    def rectangle(material: Material, width: float, height: float) -> Bar:
        """A solid rectangular bar.

        Parameters
        ----------
        material
            What it is made of.
        width, height
            In mm.
        """
        _require(0, width, height)
        short, long = sorted((width, height))
        ratio, area = short / long, width * height
        constant = long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))
        modulus = (
            long
            * short**2
            / (3 * (1 + 0.6095 * ratio + 0.8865 * ratio**2 - 1.8023 * ratio**3 + 0.91 * ratio**4))
        )
        moments = area * width**2 / 12, area * height**2 / 12
        return Bar(
            material,
            area,
            moments,
            (area / 1.2, area / 1.2),
            constant,
            modulus,
            _corners(width, height),
            drawn_as=("rectangle", (width, height)),
        )

    @staticmethod
    def tube(material: Material, diameter: float, wall: float | None = None) -> Bar:
        """A round tube or a round bar.

        Parameters
        ----------
        material
            What it is made of.
        diameter
            The outer diameter in mm.
        wall
            In mm. Without it, the bar is solid.
        """
        _require(2 * (wall or 0), diameter)
        ratio, poisson = (1 - 2 * wall / diameter if wall else 0.0) ** 2, material.poissons_ratio
        area, moment = (
            math.pi * diameter**2 * (1 - ratio) / 4,
            math.pi * diameter**4 * (1 - ratio**2) / 64,
        )
        # Cowper's shear coefficient.
        shear = (
            area
            * 6
            * (1 + poisson)
            / (7 + 6 * poisson + (20 + 12 * poisson) * ratio / (1 + ratio) ** 2)
        )
        fibres = tuple(
            (diameter / 2 * math.cos(a), diameter / 2 * math.sin(a))
            for a in np.radians(range(0, 360, 5))
        )
        return Bar(
            material,
            area,
            (moment, moment),
            (shear, shear),
            2 * moment,
            4 * moment / diameter,
            fibres,
            drawn_as=("tube", (diameter, wall or 0.0)),
        )

    @staticmethod
    def box(material: Material, width: float, height: float, wall: float) -> Bar:
        """A rectangular hollow section.

        Parameters
        ----------
        material
            What it is made of.
        width, height
            The outer dimensions in mm.
        wall
            In mm.
        """
        _require(2 * wall, width, height)
        across, up = width - 2 * wall, height - 2 * wall
        moments = (
            (height * width**3 - up * across**3) / 12,
            (width * height**3 - across * up**3) / 12,
        )
        enclosed, around = (width - wall) * (height - wall), 2 * (width + height - 2 * wall)
        shear = 2 * wall * (width - wall), 2 * wall * (height - wall)
        torsion = 4 * enclosed**2 * wall / around, 2 * enclosed * wall
        return Bar(
            material,
            width * height - across * up,
            moments,
            shear,
            *torsion,
            _corners(width, height),
            drawn_as=("box", (width, height, wall)),
        )

    @staticmethod
    def tee(
        material: Material, web_height: float, web: float, flange_width: float, flange: float
    ) -> Bar:
        """A web that stands up, with a flange on it.

        Parameters
        ----------
        material
            What it is made of.
        web_height
            In mm, without the flange.
        web
            The web's thickness in mm.
        flange_width
            In mm.
        flange
            The flange's thickness in mm.
        """
        _require(0, web_height, web, flange_width, flange)
        upright, flat = web_height * web, flange_width * flange
        lever = (web_height + flange) / 2
        centroid = web_height / 2 + lever * flat / (upright + flat)
        rising = (upright * web_height**2 + flat * flange**2) / 12 + lever**2 * upright * flat / (
            upright + flat
        )
        moments = (upright * web**2 + flat * flange_width**2) / 12, rising
        constant = (upright * web**2 + flat * flange**2) / 3
        top = web_height + flange - centroid
        fibres = (
            (-web / 2, -centroid),
            (web / 2, -centroid),
            (-flange_width / 2, top),
            (flange_width / 2, top),
        )
        return Bar(
            material,
            upright + flat,
            moments,
            (flat / 1.2, upright),
            constant,
            constant / max(web, flange),
            fibres,
            drawn_as=("tee", (web_height, web, flange_width, flange)),
        )


def _corners(width: float, height: float) -> tuple[tuple[float, float], ...]:
    return tuple((y * width / 2, z * height / 2) for y in (-1, 1) for z in (-1, 1))


def _require(walls: float, *sizes: float) -> None:
    if not all(0 <= walls < size < math.inf for size in sizes):
        raise InputError(f"A bar's sizes {sizes} must be above zero, and more than its two walls.")
