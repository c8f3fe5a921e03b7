"""Pictures of meshes, models and results. Nothing here is imported until one is asked for."""

from fea.plot.picture import Picture

__all__ = ["Picture"]
