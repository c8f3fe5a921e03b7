"""`rudderfea regions`."""

from pathlib import Path
from typing import Annotated

import typer

import fea
import geometry
from rudderfea.cli import terminal
from rudderfea.cli.output import print_written
from rudderfea.parts.case import is_step
from rudderfea.parts.regions import region_table


def regions(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A STEP file or a mesh.")],
    picture: Annotated[Path | None, typer.Option(metavar="PNG", help="Draw them too.")] = None,
) -> None:
    """List a file's regions, to pick supports and loads from."""
    mesh = geometry.read_step(file) if is_step(file) else fea.read_mesh(file)
    terminal.show(region_table(mesh))
    if picture:
        print_written([mesh.plot(labels=True).save(picture)])
