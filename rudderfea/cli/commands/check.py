"""`rudderfea check`."""

from typing import Annotated

import typer

from rudderfea import study
from rudderfea.cli import terminal
from rudderfea.cli.options import CaseArgument, Strict
from rudderfea.cli.output import NOT_PASSED, print_study, print_verdict
from rudderfea.report import results


def check(
    case: CaseArgument,
    json: Annotated[bool, typer.Option("--json", help="Print the results document.")] = False,
    strict: Strict = False,
) -> None:
    """Rule loads, beam and rule checks, without a mesh. A brief gets its loads."""
    outcome = study.check(case)
    if json:
        print(results.as_json(outcome.document()), end="")
    elif isinstance(outcome, study.Study):
        print_study(outcome)
    else:
        terminal.say(outcome.name, "bold")
        for table in outcome.tables():
            terminal.show(table)
        terminal.say()
        print_verdict(outcome.findings, outcome.verdict, "bold")
    raise typer.Exit(NOT_PASSED if strict and not outcome.passed else 0)
