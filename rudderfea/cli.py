"""The command line."""

import io
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Annotated

import typer

import fea
import geometry
from fea.errors import suggest
from fea.io.files import make_folder, write_files
from fea.io.text import read_bytes
from rudderfea import (
    decks,
    documents,
    optimiser,
    part_study,
    results,
    sizing,
    study,
    study_tables,
    sweeps,
    tables,
    terminal,
    tuning,
)
from rudderfea.fields import validated
from rudderfea.own_part import PartMesh, is_step
from rudderfea.sweeps import rows as sweep_rows
from rudderfea.sweeps.designs import from_options
from validation import regression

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
Inch = Annotated[bool, typer.Option("--inch", help="Inch plates, bars and bolts.")]
Vary = Annotated[
    list[str] | None, typer.Option(metavar="KEY=A,B,C", help="A key's values; may be repeated.")
]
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
    part: Annotated[str | None, typer.Option(metavar="NAME", help="Study one part alone.")] = None,
    report: Annotated[bool, typer.Option(help="Write report.html.")] = True,
    deck: Annotated[bool, typer.Option("--deck", help="Also write decks for CalculiX.")] = False,
    converge: Annotated[
        bool, typer.Option("--converge", help="Repeat on three more meshes.")
    ] = False,
    modes: Annotated[
        int | None, typer.Option(metavar="N", help="Find N natural frequencies, dry and wet.")
    ] = None,
    buckling: Annotated[
        bool, typer.Option("--buckling", help="Find the lowest buckling factors.")
    ] = False,
    solver: Solver = None,
    strict: Strict = False,
) -> None:
    """The whole study: mesh, solve, compare with the rule, and write the results."""
    if "part" in documents.read(documents.find(case)):
        if part or deck or modes or buckling:
            raise fea.InputError(
                "--part, --deck, --modes and --buckling are for rudders. Leave them out."
            )
        size = (
            None
            if mesh_size is None
            else validated(PartMesh, {"size": mesh_size}, "--mesh-size").size
        )
        make_folder(out)
        with terminal.progress() as tell:
            own = part_study.run_part(
                case, mesh_size=size, converge=converge, solver=solver, progress=tell
            )
            written = own.save(out, report=report)
        for table in own.tables():
            terminal.show(table)
        for note in own.findings.notes:
            terminal.say(f"Note: {note}")
        for text in own.findings.not_checked:
            terminal.say(f"Not checked: {text}")
        terminal.say(own.verdict, "bold green" if own.passed else "bold red")
        _print_written(written)
        raise typer.Exit(DRIFTED if strict and not own.passed else 0)
    loaded = study.as_case(case).with_mesh_size(mesh_size)
    make_folder(out)
    with terminal.progress() as tell:
        with ThreadPoolExecutor(1) as beside:
            if report:
                beside.submit(_warm_up)
            outcome = study.run(
                loaded,
                part=part,
                converge=converge,
                modes=modes,
                buckling=buckling or None,
                solver=solver,
                progress=tell,
            )
        tell("Writing the results")
        written = outcome.save(out, report=report, deck=deck)
    _print_study(outcome)
    _print_written(written)
    raise typer.Exit(DRIFTED if strict and not outcome.passed else 0)


@app.command()
def sweep(
    case: CaseArgument,
    vary: Vary = None,
    designs: Annotated[
        Path | None, typer.Option(metavar="CSV", help="A design on each row, a key on each column.")
    ] = None,
    out: Out = Path("out"),
    rules_only: Annotated[bool, typer.Option("--rules-only", help="Skip the FE model.")] = False,
    mesh_size: MeshSize = None,
    workers: Annotated[
        int | None,
        typer.Option(metavar="N", help="Processes; one for each core that memory allows."),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    strict: Strict = False,
) -> None:
    """A parameter study, with a row of sweep.csv for each design. It resumes if run again."""
    with terminal.progress() as tell:
        frame = sweeps.sweep(
            case,
            from_options(vary or []),
            designs=designs,
            out=out,
            rules_only=rules_only,
            mesh_size=mesh_size,
            workers=workers,
            scheduler=scheduler,
            progress=tell,
        )
    terminal.show(sweep_rows.overview(frame))
    for note in sweep_rows.remarks(frame):
        terminal.say(note)
    _print_written([out / "sweep.csv", out / "sweep.png"])
    if (frame["verdict"] == sweep_rows.ERROR).all():
        raise typer.Exit(FAILED)
    raise typer.Exit(DRIFTED if strict and (frame["verdict"] != sweep_rows.PASSES).any() else 0)


@app.command()
def optimise(
    case: CaseArgument,
    vary: Vary = None,
    out: Out = Path("out"),
    inch: Inch = False,
    mesh_size: MeshSize = None,
    most_runs: Annotated[
        int, typer.Option(metavar="N", help="Give up after this many FE runs.")
    ] = optimiser.MOST_RUNS,
) -> None:
    """Find the lightest design that passes, and exit with 1 if none does."""
    with terminal.progress() as tell:
        optimum = optimiser.optimise(
            case,
            from_options(vary or []),
            out=out,
            series="inch" if inch else "metric",
            mesh_size=mesh_size,
            most_runs=most_runs,
            progress=tell,
        )
    for table in optimum.tables():
        terminal.show(table)
    terminal.say()
    for note in optimum.notes:
        terminal.say(f"Note: {note}")
    terminal.say(optimum.verdict, "bold green" if optimum.case else "bold red")
    if optimum.case:
        _print_written([out / name for name in ("optimum.toml", "optimum.json", "results.json")])
    elif (out / "optimum.toml").exists():
        terminal.say(f"{out / 'optimum.toml'} is from an earlier search.")
    raise typer.Exit(0 if optimum.case else DRIFTED)


@app.command()
def regions(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A STEP file or a mesh.")],
    picture: Annotated[Path | None, typer.Option(metavar="PNG", help="Draw them too.")] = None,
) -> None:
    """List a file's regions, to pick supports and loads from."""
    mesh = geometry.read_step(file) if is_step(file) else fea.read_mesh(file)
    terminal.show(part_study.region_table(mesh))
    if picture:
        _print_written([mesh.plot(labels=True).save(picture)])


@app.command()
def size(
    case: CaseArgument,
    inch: Inch = False,
) -> None:
    """Print the case with the least scantlings that pass in place of those left out."""
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        sized = sizing.size(case, "inch" if inch else "metric")
    print(sized.to_toml(), end="")
    for warning in raised:
        terminal.say(str(warning.message), error=True)


@app.command()
def solve(
    deck: Annotated[Path, typer.Argument(metavar="DECK.inp")],
    out: Out = Path("out"),
    solver: Solver = None,
) -> None:
    """Solve a linear Abaqus or CalculiX deck."""
    with terminal.progress() as tell:
        read = fea.read_deck(deck)
        make_folder(out)
        tell(f"Solving {read.model.mesh.element_count:,} elements")
        solved = read.solve(solver=solver)
        written = decks.save(deck, solved, out)
    findings = decks.findings_of(solved)
    rows = [(v.name, f"{v.value:.6g}") for v in findings.values.values()]
    terminal.show(tables.Table(f"{deck.name}, in its own units", ("name", "value"), rows))
    for note in findings.notes:
        terminal.say(f"Note: {note}")
    _print_written(written)


@app.command()
def compare(
    new: Annotated[Path, typer.Argument(metavar="NEW.json")],
    baseline: Annotated[Path, typer.Argument(metavar="BASELINE.json")],
    tolerance: Annotated[
        list[str] | None, typer.Option(metavar="PATTERN=2%", help="Relative; may be repeated.")
    ] = None,
    accept: Annotated[bool, typer.Option("--accept", help="Make NEW the baseline.")] = False,
) -> None:
    """Compare results with a baseline, and exit with 1 if they drifted."""
    document, passed = regression.read_results(new), True
    if baseline.exists() or not accept:
        comparison = regression.compare(document, baseline, dict(map(_tolerance, tolerance or [])))
        if comparison.drifts:
            terminal.show(tables.Table("Drift", regression.Drift._fields, comparison.drifts))
        if comparison.added:
            terminal.say(f"{len(comparison.added)} values are not in the baseline yet.")
        terminal.say(str(comparison).splitlines()[0])
        passed = comparison.passed
    if accept:
        write_files({baseline: read_bytes(new, regression.LARGEST_RESULTS)})
        terminal.say(f"{baseline} is now a copy of {new}.")
    raise typer.Exit(0 if passed or accept else DRIFTED)


def _tolerance(text: str) -> tuple[str, float]:
    pattern, _, amount = text.rpartition("=")
    try:
        return pattern or "*", float(amount.rstrip("% ")) / (100 if "%" in amount else 1)
    except ValueError:
        raise fea.InputError(
            f'--tolerance {text} is not like "fem.*=2%" or "fem.*=0.02".'
        ) from None


@app.command()
def verify(
    only: Annotated[str, typer.Option(metavar="TEXT", help="Those whose name holds this.")] = "",
    quick: Annotated[bool, typer.Option("--quick", help="One mesh for each benchmark.")] = False,
) -> None:
    """Run the published benchmarks, and exit with 1 if one is missed."""
    from validation.benchmarks import Outcome, benchmarks

    chosen = [b for b in benchmarks() if only.casefold() in b.name.casefold()]
    if not chosen:
        raise fea.InputError(
            f'No benchmark is "{only}". {suggest(only, (b.name for b in benchmarks()))}'
        )
    outcomes: list[Outcome] = []
    with terminal.progress() as tell:
        for benchmark in chosen:
            tell(benchmark.name)
            outcomes += benchmark.run(quick)
    rows = [
        (
            o.name,
            o.reference.quantity,
            o.mesh,
            f"{o.reference.value:.5g}",
            f"{o.ours:.5g}",
            f"{100 * o.error:+.2f} %",
            f"{100 * o.reference.allowance:g} %",
            "ok" if o.passed else tables.FAILED,
        )
        for o in outcomes
    ]
    columns = ("benchmark", "quantity", "mesh", "reference", "ours", "error", "allowed", "verdict")
    terminal.show(tables.Table("Benchmarks", columns, rows))
    for name, reason in {
        o.name: o.reference.reason for o in outcomes if o.reference.reason
    }.items():
        terminal.say(f"The allowance of {name}: {reason}.")
    raise typer.Exit(0 if all(outcome.passed for outcome in outcomes) else DRIFTED)


def _warm_up() -> None:
    """The slow start of the first 3D picture."""
    from fea.plot import render

    render.has_opengl()


def _print_written(paths: list[Path]) -> None:
    terminal.say(
        f"Wrote {', '.join(p.name for p in paths if p.parent == paths[0].parent)} in "
        f"{paths[0].parent}"
    )


def _print_study(outcome: study.Study) -> None:
    case = outcome.case
    terminal.say(f"{case.name} ({case.spec.rudder.arrangement}; rules: {case.spec.rules})", "bold")
    for table in study_tables.of_study(outcome):
        terminal.show(table)
    terminal.say()
    if case.published_source:
        terminal.say(f"Published values: {case.published_source}.")
    for note in outcome.findings.notes:
        terminal.say(f"Note: {note}")
    for text in outcome.not_checked:
        terminal.say(f"Not checked: {text}")
    terminal.say(outcome.verdict, "bold green" if outcome.passed else "bold red")
    terminal.say(results.DISCLAIMER)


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
