"""Solving an Abaqus or CalculiX deck into the same files as a study."""

from pathlib import Path

import numpy as np

import fea
from fea.io.files import write_into
from fea.io.vtk import vtu
from rudderfea import results
from validation.findings import Findings, Value

# A deck does not say what its units are.
_LENGTH, _STRESS, _FORCE = "deck length", "deck stress", "deck force"


def findings_of(solved: list[fea.Result]) -> Findings:
    values = [Value("fem.unknowns", solved[-1].accuracy.unknowns, "")]
    for number, result in enumerate(solved, 1):
        extremes = (
            ("deflection", result.deflection(), _LENGTH),
            ("peak_stress", result.peak_stress(), _STRESS),
        )
        for name, extreme, unit in extremes:
            values.append(Value(f"step.{number}.{name}", extreme.value, unit, extreme.location))
        force = float(np.linalg.norm(result.applied.force))
        values.append(Value(f"step.{number}.applied_force", force, _FORCE))
    notes = []
    mesh = solved[-1].mesh
    if poor := int((mesh.quality < 1e-3).sum()):
        notes.append(
            f"{poor} elements are collapsed or folded at a corner, the worst "
            f"{mesh.describe(int(mesh.quality.argmin()))}. Do not trust the stress in them."
        )
    return Findings.of([*values, *notes])


def save(deck: Path, solved: list[fea.Result], folder: Path) -> list[Path]:
    """Write results.json, and the last step as DECK.vtu."""
    statistics = results.mesh_statistics({str(i): result for i, result in enumerate(solved)})
    document = results.document(findings_of(solved), inputs={"deck": deck.name}, mesh=statistics)
    files = {
        f"{deck.stem}.vtu": vtu(solved[-1]),
        "results.json": results.as_json(document).encode(),
    }
    return write_into(folder, files)
