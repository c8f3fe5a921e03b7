"""Running a case, and what comes of it."""

from __future__ import annotations

import functools
import html
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import fea
from fea import memory
from fea.analysis import Analysis
from fea.errors import suggest
from fea.io.deck.writer import deck_text
from fea.io.files import write_into
from fea.io.vtk import vtm, vtu
from fea.memory import TooLargeError
from rudderfea import notebook, results, room, study_tables, tables
from rudderfea.case import Case, load_case
from validation import alone, convergence, fem, load_cases, local, stability
from validation.comparison import StressRow, stress_rows
from validation.convergence import Convergence
from validation.findings import Check, Findings, NotChecked, governing
from validation.other_loads import envelope
from validation.parts import parts_of
from validation.verdict import verdict

if TYPE_CHECKING:
    import pandas as pd

    from fea.plot import Picture

Progress = Callable[[str], None]


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """A case with its rule checks and, after `run`, an FE result for each load case."""

    case: Case
    findings: Findings
    results: dict[str, fea.Result] = field(default_factory=dict)
    convergence: dict[str, Convergence] = field(default_factory=dict)
    modes: dict[str, fea.Modes] = field(default_factory=dict)
    """The vibration "dry" and "wet", if it was asked for."""
    buckling: dict[str, fea.Modes] = field(default_factory=dict)
    """The lowest buckle of each load case, if it was asked for."""

    @property
    def values(self) -> dict[str, float]:
        """Every result by its dotted name, in N, N·m, mm, MPa and kg."""
        return {name: value.value for name, value in self.findings.values.items()}

    @property
    def checks(self) -> dict[str, Check]:
        return dict(self.findings.checks)

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks.values())

    @property
    def governing(self) -> Check:
        uses = {name: check.utilisation for name, check in self.findings.checks.items()}
        return self.findings.checks[governing(uses)[0]]

    @property
    def verdict(self) -> str:
        """What fails, by whose limit, and on what terms the rest passes."""
        return verdict(self.findings, self._reservations())

    @property
    def not_checked(self) -> tuple[str, ...]:
        """What the verdict does not cover, and why."""
        return self.findings.not_checked

    def _reservations(self) -> Iterator[str]:
        case, design = self.case, self.case.design
        for name, load in design.given_loads.items():
            yield (
                f"The load {name} is the case's own {load.force / 1e3:.4g} kN, not the rule's "
                f"{design.rule_loads[name].force / 1e3:.4g} kN."
            )
        if limits := [name for name in case.limits if name in self.findings.checks]:
            yield f"The case sets its own limit for {', '.join(limits)}."
        if not self.results:
            yield "Without the FE model, no local stress is checked."
            return
        if len(self.parts) < len(parts_of(design.rudder)):
            yield f"The FE model holds only: {', '.join(self.parts)}."
        if _is_coarse(case, case.mesh_size):
            yield (
                f"The {case.mesh_size:.3g} mm mesh is too coarse for the local checks, which need "
                f"{design.rudder.default_size:.3g} mm."
            )

    @property
    def parts(self) -> list[str]:
        names = parts_of(self.case.design.rudder)
        return [
            name for name in names if all(name in r.mesh.regions for r in self.results.values())
        ]

    @property
    def stress_rows(self) -> list[StressRow]:
        return stress_rows(
            self.findings,
            self.results or self.case.design.all_loads,
            self.parts,
            self.case.published,
        )

    def comparison(self) -> pd.DataFrame:
        """FEM against rule: the von Mises stresses of each part and load case, in MPa."""
        frame = tables.Table("", StressRow._fields, self.stress_rows).frame()
        return frame.set_index(["case", "part"]).astype(float)

    def document(self) -> dict[str, Any]:
        """The content of results.json."""
        sections: dict[str, Any] = {"verdict": self.verdict, "inputs": self.case.inputs}
        if self.results:
            sections["mesh"] = {"size": self.case.mesh_size, "parts": self.parts}
            sections["mesh"] |= results.mesh_statistics(self.results.values())
        if self.convergence:
            sections["convergence"] = {k: asdict(v) for k, v in self.convergence.items()}
        return results.document(self.findings, **sections)

    def check_table(self) -> pd.DataFrame:
        return study_tables.checks(self.findings).frame().set_index("check")

    def plot(
        self,
        kind: str = "von_mises",
        *,
        part: str | None = None,
        case: str = "ahead",
        **options: Any,
    ) -> Picture:
        """A picture. The options of the 3D ones are those of `fea.Result.plot`.

        In 3D: "von_mises", "utilisation", "displacement", "geometry", "mesh", "supports",
        "buckling", and "dry_mode" and "wet_mode" with their `number`.
        Flat: "drawing", "beam", "checks", "convergence", "helm", "span_load" and "resonance".
        """
        from rudderfea.pictures import picture

        return picture(self, kind, part, case, **options)

    def to_vtk(self, folder: str | Path) -> list[Path]:
        """Write a .vtu file for each load case, and rudder.vtm with all of them part by part."""
        self.result()
        return write_into(folder, self._vtk_files())

    def save(self, folder: str | Path, *, report: bool = True, deck: bool = False) -> list[Path]:
        """Write results.json, checks.csv, the VTK files, report.html and decks for CalculiX."""
        files = {
            "results.json": results.as_json(self.document()).encode(),
            "checks.csv": study_tables.checks(self.findings).csv().encode("utf-8-sig"),
        }
        with ThreadPoolExecutor(1) as beside:
            vtk = beside.submit(self._vtk_files if self.results else dict)
            if report:
                from rudderfea.report import report as page

                files["report.html"] = page(self).encode()
        for name, result in self.results.items() if deck else ():
            files[f"{name}.inp"] = deck_text(
                result.model, name, f"{self.case.name}, {name}"
            ).encode()
        return write_into(folder, files | vtk.result())

    def __repr__(self) -> str:
        return f"Study({self.case.name!r}: {self.verdict})"

    def _repr_html_(self) -> str:
        head = f"<h3>{html.escape(self.case.name)}</h3><p><b>{html.escape(self.verdict)}</b></p>"
        head += study_tables.not_checked(self.findings).html()
        notes = "".join(
            f"<p>{html.escape(n)}</p>" for n in (*self.findings.notes, results.DISCLAIMER)
        )
        return head + "".join(table.html() for table in study_tables.of_study(self)) + notes

    def result(self, case: str = "ahead") -> fea.Result:
        if not self.results:
            raise fea.InputError(
                "This study has the rule checks alone. Use run() for the FE model."
            )
        if case not in self.results:
            raise fea.InputError(f'There is no load case "{case}". {suggest(case, self.results)}')
        return self.results[case]

    def _vtk_files(self) -> dict[str, bytes]:
        parts = self.parts
        pieces = {
            case: {part: f"parts/{case}-{part}.vtu" for part in parts} for case in self.results
        }
        files = {"rudder.vtm": vtm(pieces)}
        for case, result in self.results.items():
            buckle = self.buckling[case].arrays() if self.buckling else None
            files[f"{case}.vtu"] = vtu(result, parts, modes=buckle)
            files |= {name: vtu(result, parts, part) for part, name in pieces[case].items()}
        if self.modes:
            shapes = self.modes["wet"].arrays("wet") | self.modes["dry"].arrays("dry")
            files["modes.vtu"] = vtu(self.modes["wet"].shape(), parts, modes=shapes)
        return files


def as_case(case: Case | str | Path) -> Case:
    return case if isinstance(case, Case) else load_case(case)


def check(case: Case | str | Path) -> Study:
    """The rule loads, the beam and the rule checks, without a mesh."""
    case = as_case(case)
    left_out = NotChecked(
        "Local stresses in plates, walls and flanges, the coupling bolts' stresses, buckling and "
        "vibration, since they need the FE model of `run`."
    )
    return Study(
        case, case.findings + envelope(case.design, case.findings) + Findings.of([left_out])
    )


def run(
    case: Case | str | Path,
    *,
    mesh_size: float | str | None = None,
    part: str | None = None,
    converge: bool = False,
    modes: int | None = None,
    buckling: bool | None = None,
    solver: str | None = None,
    progress: Progress | None = None,
) -> Study:
    """The whole study; with `converge`, on two coarser meshes and a finer one as well.

    A `part` is studied alone, under the beam's forces. `modes` and `buckling` stand for the keys
    of `[analysis]`. `progress` is told each long step.
    """
    case = as_case(case)
    options = {"mesh.size": mesh_size, "analysis.modes": modes, "analysis.buckling": buckling}
    if changes := {key: value for key, value in options.items() if value is not None}:
        case = case.replace(changes)
    if part and (case.spec.analysis.modes or case.spec.analysis.buckling):
        raise fea.InputError(
            "Vibration and buckling need the whole rudder on its bearings. Leave them, or the "
            "part, out."
        )
    with notebook.progress(progress) as tell:
        return _run(case, part, converge, solver, tell)


def _run(case: Case, part: str | None, converge: bool, solver: str | None, tell: Progress) -> Study:
    rudder, share = case.design.rudder, room.finest_share(converge)
    if rudder.memory_at(share * case.mesh_size) > memory.available():
        model_at = functools.partial(_model, case, part)
        room.require(model_at, rudder.default_size, case.mesh_size, share, solver, tell)
    try:
        return _refined(case, part, converge, solver, tell)
    except TooLargeError as error:
        fitting = _fitting(case, share * case.mesh_size, error)
        raise room.refusal(error.problem, fitting, share) from None


def _refined(
    case: Case, part: str | None, converge: bool, solver: str | None, tell: Progress
) -> Study:
    study = _solved(case, part, case.mesh_size, solver, tell)
    if not converge:
        return study
    statics = case.replace({"analysis.modes": 0, "analysis.buckling": False})

    checks = list(study.checks.values())

    def stresses_and_deflections(size: float) -> dict[str, float]:
        other = study
        if size != case.mesh_size:
            other = _solved(
                statics, part, size, solver, lambda step: tell(f"{step} at {size:.3g} mm")
            )
        if size < case.mesh_size:
            checks.extend(convergence.failed_on_finer_mesh(other.findings, size))
        return {
            k: v
            for k, v in other.values.items()
            if k.startswith("fem.") and k.endswith(("stress", "deflection"))
        }

    sizes = [case.mesh_size * multiple for multiple in convergence.REFINEMENTS]
    limits = convergence.converge(stresses_and_deflections, sizes)
    findings = replace(study.findings, checks=Findings.of(checks).checks)
    return replace(study, findings=findings, convergence=limits)


def _fitting(case: Case, size: float, error: TooLargeError) -> float:
    """A mesh size that fits the memory."""
    rudder = case.design.rudder
    sizes = size * 1.1 ** np.arange(1, 100)
    roomy = (h for h in sizes if rudder.memory_at(h) < memory.available())
    return max(min(size * error.coarser, 2 * size), next(roomy, sizes[-1]))


def _model(case: Case, part: str | None, size: float) -> fea.Model:
    if not part:
        return fem.loaded_model(case.design, size)
    held = alone.held_part(case.design.rudder, part, size)
    return load_cases.with_cases(held, case.design, alone.with_part_load)


def _solved(case: Case, part: str | None, size: float, solver: str | None, tell: Progress) -> Study:
    design, wanted = case.design, case.spec.analysis
    modes, buckles = {}, {}
    tell("Meshing the parts")
    model = _model(case, part, size)
    loader = alone.with_part_load if part else load_cases.with_rudder_load
    extended, states = load_cases.with_local_cases(model, design, loader)
    tell(f"Solving {model.mesh.element_count:,} elements")
    analysis = Analysis(extended, solver)
    every = (
        analysis.results if wanted.modes or wanted.buckling else extended.solve_cases(solver=solver)
    )
    solved = {name: replace(every[name], model=model) for name in design.all_loads}
    if wanted.modes:
        tell("Finding the natural frequencies")
        modes = stability.vibration(design, analysis, model.mesh, wanted.modes)
    for name in solved if wanted.buckling else ():
        tell(f"Finding the buckling factor, {name}")
        buckles[name] = analysis.buckling(1, name)
    del analysis
    tell("Judging the stresses")
    findings = case.findings + fem.check_parts(design, solved, case.findings)
    findings += local.check_local(design, every | solved, states, case.findings, size)
    if not part:
        findings += fem.check_assembly(design, solved, size)
        findings += envelope(design, findings)
    if modes:
        findings += stability.check_vibration(design, modes)
    findings += stability.check_buckling(buckles, wanted.least_buckling_factor)
    findings += Findings.of(_left_out(case, part, size))
    return Study(case, findings.with_limits(case.limits), solved, modes=modes, buckling=buckles)


def _is_coarse(case: Case, size: float) -> bool:
    return size > 1.01 * case.design.rudder.default_size


def _left_out(case: Case, part: str | None, size: float) -> Iterator[str]:
    wanted = case.spec.analysis
    if part:
        yield NotChecked(
            f"The other parts' local stresses and the joints' bolts, since the {part} is studied "
            "alone, under the beam's forces. Those leave out the moment of the blade's weight."
        )
    if not wanted.buckling:
        yield NotChecked("Buckling, since analysis.buckling or --buckling is not set.")
    if not wanted.modes:
        yield NotChecked("Vibration, since analysis.modes or --modes is not set.")
    if _is_coarse(case, size):
        default = case.design.rudder.default_size
        yield f"The mesh is coarser than the default {default:.3g} mm, so local stresses are rough."
