"""What several commands print, and the exit statuses."""

from pathlib import Path

from fea.base.files import write_files
from rudderfea.cli import terminal
from rudderfea.report import results, study_tables
from rudderfea.report.outcome import Outcome
from validation.findings import Findings

NOT_PASSED, BAD_INPUT, FAILED = 1, 2, 3


def print_written(paths: list[Path]) -> None:
    folder = paths[0].parent
    terminal.say(f"Wrote {', '.join(p.name for p in paths if p.parent == folder)} in {folder}")


def print_verdict(findings: Findings, verdict: str, style: str = "bold green") -> None:
    for note in findings.notes:
        terminal.say(f"Note: {note}")
    for text in findings.not_checked:
        terminal.say(f"Not checked: {text}")
    terminal.say(verdict, style if findings.passed else "bold red")


def print_study(outcome: Outcome) -> None:
    case = outcome.case
    terminal.say(f"{case.name} ({case.arrangement}; rules: {case.spec.rules})", "bold")
    for table in study_tables.of_study(outcome):
        terminal.show(table)
    terminal.say()
    if case.published_source:
        terminal.say(f"Published values: {case.published_source}.")
    print_verdict(outcome.findings, outcome.verdict)
    terminal.say(results.DISCLAIMER)


def print_case(text: str, file: Path | None) -> None:
    """Or write it to a file in UTF-8, which PowerShell's `>` would not."""
    if file is None:
        print(text, end="")
    else:
        write_files({file: text.encode()})
        print_written([file])
