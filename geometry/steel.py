"""Steels, with the strengths that the rules need."""

import re
from dataclasses import dataclass

import fea
from fea.base.errors import suggest
from geometry.checks import require, require_positive


@dataclass(frozen=True)
class Steel:
    """A steel, with the strengths that the rules need.

    Parameters
    ----------
    name
        What it is called in messages.
    yield_strength, tensile_strength
        ReH and Rm in MPa.
    youngs_modulus
        E in MPa.
    poissons_ratio
        ν.
    density
        In t/mm³.
    grade
        The toughness grade of a hull steel: "A", "B", "D", "E" or "F".
    carbon, carbon_equivalent
        In per cent; None if the steel's name does not settle it.
    """

    name: str
    yield_strength: float
    tensile_strength: float
    youngs_modulus: float = 206_000.0
    poissons_ratio: float = 0.3
    density: float = 7.85e-9
    grade: str | None = None
    carbon: float | None = None
    carbon_equivalent: float | None = None

    def __post_init__(self) -> None:
        require_positive(
            "material",
            yield_strength=self.yield_strength,
            tensile_strength=self.tensile_strength,
            youngs_modulus=self.youngs_modulus,
            density=self.density,
        )
        require(
            self.yield_strength <= self.tensile_strength,
            "material.yield_strength",
            f"is {self.yield_strength:g} MPa, above the tensile strength. Are the two swapped?",
        )
        require(
            0 <= self.poissons_ratio < 0.5, "material.poissons_ratio", "must lie from 0 to 0.5."
        )

    @property
    def elastic(self) -> fea.Material:
        """The steel as a material of the solver."""
        return fea.Material(self.youngs_modulus, self.poissons_ratio, self.density)

    @staticmethod
    def named(name: str) -> "Steel":
        """A steel from the catalogue.

        Parameters
        ----------
        name
            Its capitals, spaces and hyphens do not matter.

        Examples
        --------
        >>> geometry.Steel.named("ah-36").yield_strength
        355
        """
        for steel in CATALOGUE:
            if _plain(steel.name) == _plain(name):
                return steel
        known = [steel.name for steel in CATALOGUE]
        raise fea.InputError(f'"{name}" is not a known steel. {suggest(name, known)}')


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).casefold()


A36 = Steel("ASTM A36", 250, 400)
CATALOGUE = (
    A36,
    Steel("ASTM A53 B", 240, 415),
    Steel("ASTM A449", 510, 724),
    Steel("AISI 1045 cold drawn", 530, 630, carbon=0.45),
    Steel("AISI 1045 hot rolled", 310, 570, carbon=0.45),
    Steel("AISI 316", 206, 510, carbon=0.08),
    # Hull steels, with the most carbon that UR W11 allows.
    *(
        Steel(f"Grade {grade}", 235, 400, grade=grade, carbon=0.18 if grade == "E" else 0.21)
        for grade in "ABDE"
    ),
    *(
        Steel(f"{grade}H{level}", *strengths, grade=grade, carbon=0.18)
        for level, strengths in ((32, (315, 440)), (36, (355, 490)), (40, (390, 510)))
        for grade in "ADE"
    ),
)
