"""A side force, and how it is spread over the blade's height."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fea import InputError
from fea.arrays import Array
from geometry.planform import Planform


class Band(NamedTuple):
    """A range of heights whose share of the force acts `lever` aft of the stock axis."""

    bottom: float
    top: float
    lever: float


@dataclass(frozen=True)
class RudderLoad:
    """A side force towards starboard, acting `lever` aft of the stock axis.

    It is spread evenly over the area, of the whole blade or of `bands`. With a `height`, it grows
    linearly up or down the blade so that its centre lies there.
    """

    force: float
    lever: float
    height: float | None = None
    bands: tuple[Band, ...] = ()

    @property
    def torque(self) -> float:
        return self.force * self.lever


class Spread:
    """A load's force per unit of height, and its integrals from the bottom."""

    def __init__(self, blade: Planform, load: RudderLoad) -> None:
        self.bands = load.bands or (Band(-blade.span, 0.0, load.lever),)
        self._blade, top = blade, self.bands[-1].top
        self._strips = [s._replace(top=min(s.top, top)) for s in blade.strips if s.bottom < top]
        self._level, self._slope = 1.0, 0.0
        area, first, second = (float(self._integral(np.zeros(1), power)[0]) for power in range(3))
        centre = -first / area
        if load.height is not None:
            self._slope = (load.height - centre) / (second / area - centre**2)
        self._level = 1 - self._slope * centre
        if self.weight(np.array([-blade.span, top])).min() < 0:
            raise InputError(
                f"A centre of pressure at z = {load.height:g} mm would turn the load round at one "
                f"end of the blade. Put it nearer to the centre of the area, z = {centre:.0f} mm."
            )
        self._pressure, self.force = load.force / area, load.force
        self.centre = centre if load.height is None else load.height

    def weight(self, z: Array) -> Array:
        """The pressure over its mean."""
        return self._level + self._slope * z

    def shear(self, z: Array) -> Array:
        return self._pressure * self._integral(z, 0)

    def moment(self, z: Array) -> Array:
        return self._pressure * self._integral(z, 1)

    def torque(self, z: Array) -> Array:
        """About the stock axis."""
        return np.sum(
            [
                lever * (self.shear(np.clip(z, low, high)) - self.shear(np.array(low)))
                for low, high, lever in self.bands
            ],
            axis=0,
        )

    def _integral(self, z: Array, power: int) -> Array:
        """Of load × (z − height)ⁿ over all below z; three Gauss points are exact."""
        places, weights = np.polynomial.legendre.leggauss(3)
        total = np.zeros(np.shape(z))
        for bottom, top, fore in self._strips:
            half = (np.clip(z, bottom, top) - bottom)[..., None] / 2
            heights = bottom + half * (1 + places)
            line = (1 - fore) * self._blade.chord(heights) * self.weight(heights)
            total += (half * line * (z[..., None] - heights) ** power) @ weights
        return total
