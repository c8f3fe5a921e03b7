"""The tables that the terminal, the notebook and the report all show."""

from __future__ import annotations

import csv
import html
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from validation.comparison import blade_figures
from validation.convergence import Convergence
from validation.findings import Findings

if TYPE_CHECKING:
    import pandas as pd

    from rudderfea.study import Study

Cell = str | float | None
FAILED = "FAILS"


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def is_numeric(self, column: int) -> bool:
        return not any(isinstance(row[column], str) for row in self.rows)

    def frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(self.rows, columns=list(self.columns))

    def csv(self) -> str:
        """A spreadsheet would run text that starts like a formula, so that gets an apostrophe."""
        buffer = io.StringIO()
        csv.writer(buffer).writerows(
            [
                f"'{cell}"
                if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@"))
                else cell
                for cell in row
            ]
            for row in (self.columns, *self.rows)
        )
        return buffer.getvalue()

    def html(self) -> str:
        def line(tag: str, cells: Sequence[Cell]) -> str:
            style = ' style="color:#b3261e;font-weight:bold"' if FAILED in cells else ""
            sides = ("right" if self.is_numeric(i) else "left" for i in range(len(cells)))
            inner = "".join(
                f'<{tag} style="text-align:{side}">{html.escape(text(cell))}</{tag}>'
                for side, cell in zip(sides, cells, strict=True)
            )
            return f"<tr{style}>{inner}</tr>"

        body = "".join(line("td", row) for row in self.rows)
        head = f"<thead>{line('th', self.columns)}</thead>"
        return f"<h4>{html.escape(self.title)}</h4><table>{head}<tbody>{body}</tbody></table>"


def text(cell: Cell) -> str:
    if cell is None:
        return "-"
    if isinstance(cell, str | int):
        return str(cell)
    return f"{cell:.2f}" if cell == 0 or 0.01 <= abs(cell) < 1e8 else f"{cell:.3g}"


def checks(findings: Findings) -> Table:
    rows = [
        (
            c.name,
            c.value,
            "≥" if c.is_minimum else "≤",
            c.limit,
            c.unit,
            c.utilisation,
            "ok" if c.passed else FAILED,
            c.clause,
        )
        for c in findings.checks.values()
    ]
    return Table(
        "Checks",
        ("check", "value", "must be", "limit", "unit", "utilisation", "verdict", "clause"),
        rows,
    )


def of_study(study: Study) -> list[Table]:
    """In the order in which they are read."""
    tables = [
        _forces(study),
        checks(study.findings),
        _stresses(study),
        of_convergence(study.convergence),
        _published(study),
    ]
    figures = blade_figures(study.findings, study.case.published)
    tables.append(Table("The blade ahead, side by side", ("figure", "MPa", "what it is"), figures))
    return [table for table in tables if table.rows]


def _forces(study: Study) -> Table:
    values, design = study.values, study.case.design
    rows: list[tuple[Cell, ...]] = []
    for case in design.loads:
        rows.append((case, "rudder force", "N", values[f"rule.{case}.force"], None))
        if f"fem.{case}.tiller_torque" in values:
            rows[-1] = (*rows[-1][:-1], float(study.results[case].applied.force[1]))
        torques = values[f"rule.{case}.torque"], values.get(f"fem.{case}.tiller_torque")
        rows.append((case, "torque", "N·m", *torques))
        for bearing in design.rudder.bearings:
            forces = (values.get(f"{model}.{case}.{bearing}_force") for model in ("beam", "fem"))
            rows.append((case, f"{bearing.replace('_', ' ')} bearing", "N", *forces))
    for name, force in values.items():
        if name.startswith("fem.ahead.beam_on_meshed_horn."):
            label = name.rpartition(".")[2].replace("_force", ", beam on the FE horn")
            rows.append(
                ("ahead", label, "N", force, values[name.replace("beam_on_meshed_horn.", "")])
            )
    if design.rudder.horn:
        rows.append(
            ("", "horn's spring", "N/mm", values["rule.horn.spring"], values.get("fem.horn.spring"))
        )
    columns = ("case", "load", "unit", "rule and beam", "FE")[: 5 if study.results else 4]
    return Table("Loads and bearing forces", columns, [row[: len(columns)] for row in rows])


def _stresses(study: Study) -> Table:
    columns = (
        "case",
        "part",
        "rule limit",
        "beam",
        "FE nominal",
        "FE averaged",
        "FE peak",
        "published",
    )
    return Table(
        "FEM against rule: von Mises stress, MPa",
        columns,
        study.stress_rows if study.results else [],
    )


def of_convergence(limits: Mapping[str, Convergence]) -> Table:
    rows = [
        (name.removeprefix("fem."), *c.values, c.extrapolated, c.uncertainty, c.verdict)
        for name, c in limits.items()
    ]
    sizes = [f"{size:.3g} mm" for c in list(limits.values())[:1] for size in c.sizes]
    return Table("Mesh convergence, MPa and mm", ("value", *sizes, "limit", "±", "verdict"), rows)


def _published(study: Study) -> Table:
    values = study.findings.values
    rows = [
        (name, values[name].unit, values[name].value, published)
        for name, published in study.case.published.items()
        if name in values and not name.endswith((".peak_stress", ".combined_limits"))
    ]
    return Table("Other published values", ("name", "unit", "ours", "published"), rows)
