"""Giving each element its material and thickness."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fea.base.arrays import Array, chunks
from fea.base.errors import InputError
from fea.elements import ELEMENTS
from fea.elements.bar import Bar
from fea.elements.material import Material, Plate
from fea.mesh.mesh import Mesh

Section = Material | Plate | Bar
_NEEDS = {
    3: (Material, "a Material"),
    2: (Plate, "a Plate(material, thickness)"),
    1: (Bar, "a Bar"),
}


def material_of(section: Section) -> Material:
    return section if isinstance(section, Material) else section.material


def mass_per_measure(section: Section) -> float:
    """Per volume of a solid, per area of a shell, or per length of a beam."""
    return material_of(section).density * getattr(
        section, "thickness", getattr(section, "area", 1.0)
    )


def is_eccentric(section: Section) -> bool:
    return bool(getattr(section, "offset", 0.0) or getattr(section, "side_offset", 0.0))


class Batch(NamedTuple):
    """A cache-sized run of elements of one kind and one section."""

    kind: str
    elements: Array
    nodes: Array
    section: Section

    @property
    def element(self) -> Any:
        """The element of this kind, which `assign` has matched with the section."""
        return ELEMENTS[self.kind]

    def levers(self, mesh: Mesh) -> Array:
        """From each element's nodes to its middle surface or its centroid."""
        if not is_eccentric(self.section):
            return np.zeros((*self.nodes.shape, 3))
        return self.element.levers(mesh.nodes[self.nodes], self.section)


@dataclass(frozen=True, eq=False)
class Assignment:
    mesh: Mesh
    names: tuple[str, ...]
    sections: tuple[Section, ...]
    index: Array
    """For each element, its place in `sections`."""

    @property
    def thickness(self) -> Array:
        """For each element; 0 for solids."""
        return np.array([getattr(s, "thickness", 0.0) for s in self.sections])[self.index]

    @property
    def offset(self) -> Array:
        """For each element; 0 for solids."""
        return np.array([getattr(s, "offset", 0.0) for s in self.sections])[self.index]

    def batches(self, elements: Array | None = None) -> Iterator[Batch]:
        chosen = self.mesh.elements_of(None) if elements is None else elements
        for number, section in enumerate(self.sections):
            for kind, numbers, nodes in self.mesh.blocks(chosen[self.index[chosen] == number]):
                for part in chunks(len(numbers), 256):
                    yield Batch(kind, numbers[part], nodes[part], section)


def assign(mesh: Mesh, sections: Section | Mapping[str, Section]) -> Assignment:
    """Check that every element is sound and has exactly one section of the right sort."""
    invalid = np.flatnonzero(mesh.quality <= 0)
    if invalid.size:
        raise InputError(
            f"The element {mesh.describe(invalid[0])} is inverted, flat or concave "
            f"({invalid.size} in all). Check the order of its nodes, or mesh that place finer."
        )
    named: dict[str | None, Section] = {}
    named.update(sections.items() if isinstance(sections, Mapping) else [(None, sections)])
    index = np.full(mesh.element_count, -1)
    names = tuple(name or "model" for name in named)
    for number, (name, section) in enumerate(named.items()):
        elements = mesh.elements_of(name)
        for element in elements[index[elements] >= 0][:1]:
            raise InputError(
                f'The element {mesh.describe(element)} is in both "{names[index[element]]}" and '
                f'"{name}". Give each element one section.'
            )
        for block in mesh.blocks(elements):
            sort, need = _NEEDS[ELEMENTS[block.kind].shape.dimension]
            if not isinstance(section, sort):
                raise InputError(
                    f"The {block.kind} element {mesh.describe(block.elements[0])} needs {need}."
                )
        index[elements] = number
    for element in np.flatnonzero(index < 0)[:1]:
        raise InputError(
            f"The element {mesh.describe(element)} has no material. Add its region to the sections."
        )
    return Assignment(mesh, names, tuple(named.values()), index)
