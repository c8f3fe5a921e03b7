"""The blade: its outline, its section, its structure and its meshes."""

from geometry.blade.plated import Blade
from geometry.blade.structure import CutOut, HubBay, Web

__all__ = ["Blade", "CutOut", "HubBay", "Web"]
