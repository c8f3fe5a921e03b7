"""The command line: its commands, and how errors become exit statuses."""

import io
import sys

import typer

import fea
import geometry
from rudderfea.cli import terminal, tuning
from rudderfea.cli.commands import (
    check,
    compare,
    example,
    optimise,
    regions,
    run,
    size,
    solve,
    sweep,
    verify,
)
from rudderfea.cli.output import BAD_INPUT, FAILED

app = typer.Typer(
    help="Finite-element strength of ship rudders, checked against the GL rule.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


for _command in (
    example.example,
    check.check,
    run.run,
    sweep.sweep,
    optimise.optimise,
    regions.regions,
    size.size,
    solve.solve,
    compare.compare,
    verify.verify,
):
    app.command()(_command)


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe on Windows would otherwise refuse σ and ≤.
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        with tuning.tuned_process():
            app(arguments, prog_name="rudderfea")
    except (fea.InputError, fea.SolveError, geometry.MeshingError) as error:
        terminal.say(str(error), error=True)
        sys.exit(BAD_INPUT if isinstance(error, fea.InputError) else FAILED)
    except MemoryError:
        terminal.say("There is not enough memory. Use a coarser mesh.", error=True)
        sys.exit(FAILED)
