"""What every part can do."""

from abc import ABC, abstractmethod

import fea
from fea.sections import Section
from geometry.checks import require_positive


class Part(ABC):
    """Something that can be meshed. Lengths are in mm; x is aft, y to starboard, z up."""

    @property
    @abstractmethod
    def default_size(self) -> float:
        """The element size used unless another is asked for."""

    @property
    @abstractmethod
    def sections(self) -> dict[str, Section]:
        """The material or plate of each region of the mesh."""

    @abstractmethod
    def _mesh(self, size: float) -> fea.Mesh: ...

    def mesh(self, size: float | None = None) -> fea.Mesh:
        require_positive("mesh", size=size)
        return self._mesh(size or self.default_size)

    def model(self, size: float | None = None) -> fea.Model:
        """The mesh with its materials."""
        return fea.Model(self.mesh(size), self.sections)
