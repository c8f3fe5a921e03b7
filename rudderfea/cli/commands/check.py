"""`rudderfea check`."""

from typing import Annotated

import typer

from rudderfea import study
from rudderfea.cli.options import CaseArgument, Strict
from rudderfea.cli.output import NOT_PASSED, print_study
from rudderfea.report import results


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
        print_study(outcome)
    raise typer.Exit(NOT_PASSED if strict and not outcome.passed else 0)
