"""Blade sections of unit chord."""

import re
from dataclasses import dataclass

import numpy as np

from fea import InputError
from fea.base.arrays import Array
from geometry.checks import require


@dataclass(frozen=True)
class Naca:
    """A symmetric NACA four-digit section.

    Parameters
    ----------
    thickness
        As a fraction of the chord, from 0.04 to 0.4.
    """

    thickness: float

    def __post_init__(self) -> None:
        require(
            0.04 <= self.thickness <= 0.4,
            "blade.profile",
            f"is {100 * self.thickness:g} % thick. Choose from NACA 0004 to NACA 0040.",
        )

    @staticmethod
    def named(name: str) -> "Naca":
        """The section of a name.

        Parameters
        ----------
        name
            Such as "NACA 0015".
        """
        match = re.fullmatch(r"naca[\s_-]*00(\d\d(?:\.\d+)?)", name.strip(), re.IGNORECASE)
        if not match:
            raise InputError(f'"{name}" is no symmetric NACA section. Write it like "NACA 0015".')
        return Naca(float(match[1]) / 100)

    def half_breadth(self, fraction: Array | float) -> Array:
        """Half the thickness, as a fraction of the chord.

        Parameters
        ----------
        fraction
            Of the chord, from the leading edge.
        """
        x = np.asarray(fraction, dtype=float)
        shape = 0.2969 * np.sqrt(x) - 0.1260 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4
        return 5 * self.thickness * shape
