"""Tables and progress in a terminal. Users' text is never read as markup."""

import contextlib
import re
import time
from collections.abc import Callable, Iterator

import rich.box
import rich.table
from rich.console import Console
from rich.text import Text

from rudderfea.report import tables

_WIDE = 200


def printable(message: str) -> str:
    """Without the control characters that a terminal would obey."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", message)


def say(message: str = "", style: str = "", *, error: bool = False) -> None:
    Console(stderr=error).print(Text(printable(message), style), soft_wrap=True)


def show(table: tables.Table) -> None:
    grid = rich.table.Table(
        box=rich.box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True
    )
    for index, name in enumerate(table.columns):
        grid.add_column(Text(name), justify="right" if table.is_numeric(index) else "left")
    for row in table.rows:
        cells = (Text(printable(tables.text(cell))) for cell in row)
        grid.add_row(*cells, style="bold red" if tables.FAILED in row else None)
    say(f"\n{table.title}", "bold")
    # A line that wraps is better than a number that is cut short.
    Console(width=_WIDE).print(grid)


@contextlib.contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """A spinner on a terminal; elsewhere a line for each step on standard error."""
    console, start = Console(stderr=True), time.monotonic()
    if console.is_terminal:
        with console.status("") as status:
            yield lambda step: status.update(Text(step))
    else:
        yield lambda step: say(f"[{time.monotonic() - start:4.0f} s] {step}", error=True)
