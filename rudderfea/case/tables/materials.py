"""The steels of a case."""

from collections.abc import Mapping
from typing import Annotated, Literal

from fea.base.errors import InputError
from geometry.steel import Steel
from rudderfea.case.fields import Strength, Table, kind, one_of
from validation.formulas import GRADES, forging_factor

Factor = Annotated[Literal["k", "k_r"], one_of(["k", "k_r"])]
Grade = Annotated[str, one_of(GRADES, AH="A", DH="D", EH="E", FH="F")]
Percentage = Annotated[float, kind("content in per cent", "", 0.001, 5, "0.18")]


class Material(Table):
    yield_strength: Strength
    """The yield strength ReH."""
    tensile_strength: Strength
    """The tensile strength Rm."""
    youngs_modulus: Annotated[float, kind("modulus", "MPa", 1e3, 1e6, '"206 GPa"')] = 206e3
    """Young's modulus E."""
    poissons_ratio: Annotated[float, kind("Poisson's ratio", "", 0, 0.499, "0.3")] = 0.3
    """Poisson's ratio ν."""
    density: Annotated[float, kind("density", "t/mm^3", 1e-10, 3e-8, '"7850 kg/m^3"')] = 7.85e-9
    """The density. Write it with its unit, as in "7850 kg/m^3"."""
    grade: Grade | None = None
    """The toughness grade of a rolled hull steel: "A", "B", "D", "E" or "F"."""
    carbon: Percentage | None = None
    """The carbon content in per cent. It is checked in a trunk."""
    carbon_equivalent: Percentage | None = None
    """The carbon equivalent CEQ in per cent. A trunk may meet its limit in place of that for the
    carbon content."""


def steel_named(name: str, materials: Mapping[str, Material]) -> Steel:
    """One of the case's own materials, or else one of the catalogue."""
    material = materials.get(name)
    return Steel(name, **material.model_dump()) if material else Steel.named(name)


class Steels:
    """Finds each part's steel. A faulty one is noted and replaced, to find other faults too."""

    def __init__(
        self, materials: Mapping[str, Material], all_forged: bool, faults: list[str]
    ) -> None:
        self._materials, self._all_forged, self._faults = materials, all_forged, faults

    def of(self, key: str, name: str, forged: bool = True) -> Steel:
        """`key` is the table that names it."""
        try:
            steel = steel_named(name, self._materials)
            if forged or self._all_forged:
                forging_factor(steel)
        except InputError as error:
            self._faults.append(f"{key}.material: {error}")
            return Steel.named("ASTM A36")
        return steel
