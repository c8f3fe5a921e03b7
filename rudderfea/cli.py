"""The command line."""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

import fea
import geometry
from fea.errors import suggest
from fea.io.files import make_folder
from rudderfea import documents, results, study, tables, terminal

DRIFTED, BAD_INPUT, FAILED = 1, 2, 3

app = typer.Typer(
    help="Finite-element strength of ship rudders, checked against the GL rule.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

CaseArgument = Annotated[str, typer.Argument(metavar="CASE", help="A TOML file or an example.")]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if a check fails.")]
MeshSize = Annotated[str | None, typer.Option(metavar="MM", help="The blade's element size.")]
Solver = Annotated[
    str | None, typer.Option(metavar="NAME", help="pardiso, cholmod or scipy; the best installed.")
]


@app.command()
def example(name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None) -> None:
    """List the shipped examples, or print one to start from."""
    examples = documents.examples()
    if name is None:
        width = max(map(len, examples))
        for key, path in examples.items():
            print(f"{key:{width}}  {documents.read(path)['name']}")
    elif name in examples:
        print(examples[name].read_text(encoding="utf-8"), end="")
    else:
        raise fea.InputError(f'There is no example "{name}". {suggest(name, examples)}')


@app.command()
def check(
    case: CaseArgument,
    json: Annotated[bool, typer.Option("--json", help="Print the results document.")] = False,
    strict: Strict = False,
) -> None:
    """Rule loads, beam and rule checks, without a mesh."""
    outcome = study.check(case)
    if json:
        print(results.as_json(outcome.document()), end="")
    else:
        _print_study(outcome)
    raise typer.Exit(DRIFTED if strict and not outcome.passed else 0)


@app.command()
def run(
    case: CaseArgument,
    out: Out = Path("out"),
    mesh_size: MeshSize = None,
    solver: Solver = None,
    strict: Strict = False,
) -> None:
    """The whole study: mesh, solve, compare with the rule, and write the results."""
    loaded = study.as_case(case)
    if mesh_size is not None:
        loaded = loaded.replace({"mesh.size": mesh_size})
    make_folder(out)
    with terminal.progress() as tell:
        outcome = study.run(loaded, solver=solver, progress=tell)
        tell("Writing the results")
        written = outcome.save(out)
    _print_study(outcome)
    terminal.say(f"Wrote {', '.join(path.name for path in written)} in {out}")
    raise typer.Exit(DRIFTED if strict and not outcome.passed else 0)


def _print_study(outcome: study.Study) -> None:
    case = outcome.case
    terminal.say(f"{case.name} ({case.spec.rudder.arrangement}; rules: {case.spec.rules})", "bold")
    for table in tables.of_study(outcome):
        terminal.show(table)
    terminal.say()
    if case.published_source:
        terminal.say(f"Published values: {case.published_source}.")
    for note in outcome.findings.notes:
        terminal.say(f"Note: {note}")
    terminal.say(outcome.verdict, "bold green" if outcome.passed else "bold red")
    terminal.say(results.DISCLAIMER)


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe on Windows would otherwise refuse σ and ≤.
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(arguments, prog_name="rudderfea")
    except (fea.InputError, fea.SolveError, geometry.MeshingError) as error:
        terminal.say(str(error), error=True)
        sys.exit(BAD_INPUT if isinstance(error, fea.InputError) else FAILED)
    except MemoryError:
        terminal.say("There is not enough memory. Use a coarser mesh.", error=True)
        sys.exit(FAILED)
