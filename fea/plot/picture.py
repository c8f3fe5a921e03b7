"""A finished picture."""

from __future__ import annotations

import io
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from fea.io.files import write_files

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from fea.plot.scene import Scene


@dataclass(frozen=True, eq=False, repr=False)
class Picture:
    """It shows itself in a notebook. `figure` is the matplotlib figure."""

    figure: Figure
    scene: Scene | None = None

    def encoded(self, kind: str = "png") -> bytes:
        buffer = io.BytesIO()
        self.figure.savefig(buffer, format=kind, bbox_inches="tight", facecolor="white")
        return buffer.getvalue()

    def save(self, path: str | Path) -> Path:
        """As PNG, SVG or PDF, by the name's ending."""
        path = Path(path)
        write_files({path: self.encoded(path.suffix.lstrip(".") or "png")})
        return path

    def show(self) -> None:
        """Open a 3D picture in a pyvista window, where it can be turned."""
        from fea.plot.render import open_window

        open_window(self.scene)

    def _repr_png_(self) -> bytes:
        return self.encoded()

    def __repr__(self) -> str:
        return "Picture(); use .save('name.png') outside a notebook"
