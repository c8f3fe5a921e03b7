"""The mesh and its regions, and the geometry that can be asked of it."""

from fea.mesh.connectivity import Region
from fea.mesh.mesh import Mesh

__all__ = ["Mesh", "Region"]
