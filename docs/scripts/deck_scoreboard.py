"""Score a folder of decks against CalculiX: python docs/scripts/deck_scoreboard.py FOLDER

Each NAME.inp has its reference in NAME.dat.ref or NAME.dat. Its printed displacements, frequencies
and buckling factors are compared, and in a model of solids its nodal forces and stresses too. If it
prints none of those and CalculiX is installed, that is run for the displacements.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fea
from fea.base.arrays import Array
from fea.io.deck.reader import Deck

_CLOSE, _CLOSE_IF_THIN = 1e-4, 0.02
_NUMBER = r"[-+]?\d\.\d+E[-+]\d+"
_MODES = re.compile(
    r"(E I G E N V A L U E   O U T|B U C K L I N G   F A C T).*?\n\n((?: +\d+ +[^\n]*\n)+)",
    re.S,
)
_MOST_CAUSES = 12
_LINEAR_STEP = re.compile(r"^\*(STATIC|FREQUENCY|BUCKLE)", re.M)
_NOT_LINEAR = re.compile(
    r"^\*(STEP.*NLGEOM(?!=NO)|CONTACTPAIR|GAP|PLASTIC|CREEP|HYPER|DEFORMATIONPLASTICITY|MOHR"
    r"|USERMATERIAL|SPRING.*NONLINEAR)",
    re.M,
)


def gaps(deck: Deck, answers: list[fea.Result | fea.Modes], reference: str) -> Iterator[float]:
    """Relative differences, for the last step and for every table of modes."""
    modes = [answer for answer in answers if isinstance(answer, fea.Modes)]
    for ours, (title, table) in zip(modes, _MODES.findall(reference), strict=False):
        column = 3 if title.startswith("E") else 1
        theirs = np.array([float(line.split()[column]) for line in table.splitlines()])
        count = min(len(theirs), len(ours.values))
        # A rigid motion's frequency is round-off.
        real = theirs[:count] > 1e-4 * theirs.max()
        yield np.abs(ours.values[:count][real] / theirs[:count][real] - 1).max()
    if isinstance(last := answers[-1], fea.Result) and last.field.motion.any():
        yield from _nodal_gaps(deck, last, _last(reference, "displacements"), last.field.motion)
        if not deck.model.element_freedoms[:, 3].any():
            yield from _nodal_gaps(
                deck, last, _last(reference, "forces"), _element_forces(deck, last)
            )
            yield from _stress_gaps(last, deck, _last(reference, "stresses"))


def _last(reference: str, quantity: str) -> list[list[str]]:
    """The rows that are printed for the last time."""
    pattern = rf"^ {quantity} \(.*?time +(\S+)\n\n(.*?)(?:\n\n|\Z)"
    tables = re.findall(pattern, reference, re.S | re.M)
    text = "\n".join(body for time, body in tables if time == tables[-1][0])
    return [row for row in map(str.split, text.splitlines()) if row]


def _nodal_gaps(
    deck: Deck, result: fea.Result, rows: list[list[str]], ours: Array
) -> Iterator[float]:
    # Only the nodes of elements count, as we keep a ROT NODE's motion at its reference node.
    nodes = np.flatnonzero(deck.model.element_freedoms[:, 0] & np.isfinite(ours[:, 0]))
    index = dict(zip(result.mesh.node_ids[nodes].tolist(), nodes.tolist(), strict=True))
    axes = deck.steps[-1].directions
    local = ours if axes is None else (axes @ ours.ravel()).reshape(-1, 6)
    pairs = [
        ((local if row[-1] == "L" else ours)[index[int(row[0])], :3], np.array(row[1:4], float))
        for row in rows
        if int(row[0]) in index and all(re.fullmatch(_NUMBER, n) for n in row[1:4])
    ]
    if pairs and np.nanmax(np.abs(ours[:, :3])):
        yield np.abs(np.diff(pairs, axis=1)).max() / np.nanmax(np.abs(ours[:, :3]))


def _element_forces(deck: Deck, result: fea.Result) -> Array:
    """CalculiX takes the forces of constraints out of these, so their nodes are left out."""
    forces = np.zeros((len(result.mesh.nodes), 6))
    for kind, own in result.field.forces.items():
        np.add.at(forces[:, :3], result.mesh.cells[kind], own)
    largest = np.abs(forces).max()
    for constraint in deck.model.constraints:
        forces[constraint.matrix.indices // 6] = np.nan
    return forces if np.nanmax(np.abs(forces), initial=0) > 1e-6 * largest else forces * np.nan


def _stress_gaps(result: fea.Result, deck: Deck, rows: list[list[str]]) -> Iterator[float]:
    """Each element's mean over its integration points, where that is in the global axes."""
    printed, means = defaultdict(list), np.zeros((result.mesh.element_count, 6))
    for row in (row for row in rows if len(row) == 8):
        printed[int(row[0])].append(np.array(row[2:], float)[[0, 1, 2, 3, 5, 4]])
    for batch in deck.model.assignment.batches():
        solid, motion = batch.element, result.displacement[None, batch.nodes]
        nodal = solid.response(result.mesh.nodes[batch.nodes], batch.section, motion)[0][0, :, :, 0]
        means[batch.elements] = solid.shape.values(solid.rule.points).mean(axis=0) @ nodal
    gaps = [
        np.mean(printed[n], axis=0) - own
        for n, own in zip(deck.element_ids, means, strict=False)
        if n in printed
    ]
    if gaps:
        yield np.abs(gaps).max() / result.von_mises.max()


def by_calculix(path: Path, deck: Deck) -> str:
    """What it prints when the last step asks for all displacements."""
    text = re.sub(r", *SOLVER *= *\w+", "", path.read_text(errors="replace"), flags=re.I)
    first, end = (
        list(re.finditer(word, text, re.I | re.M)) for word in (r"^\*STEP", r"^\*END *STEP")
    )
    nodes = "*NSET, NSET=SCORED\n" + "".join(f"{n}\n" for n in deck.model.mesh.node_ids)
    start, stop = first[0].start(), end[-1].start()
    text = f"{text[:start]}{nodes}{text[start:stop]}*NODE PRINT, NSET=SCORED\nU\n{text[stop:]}"
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "deck.inp").write_text(text)
        subprocess.run(["ccx", "deck"], cwd=folder, capture_output=True, check=False)
        return (Path(folder) / "deck.dat").read_text()


def is_linear(path: Path) -> bool:
    """Its steps are all static, of frequency or of buckling, and nothing in it is nonlinear."""
    text = path.read_text(errors="replace").upper().replace(" ", "")
    steps = len(re.findall(r"^\*STEP", text, re.M))
    return 0 < steps == len(_LINEAR_STEP.findall(text)) and not _NOT_LINEAR.search(text)


def cause_of(line: str) -> str:
    """The keyword or the element type that a line of a refusal names."""
    found = re.search(r"line \d+: (\*[A-Z][A-Z -]*[A-Z](?: (?:of|with) [A-Z]+(?:=\w+)?)?)", line)
    return found[1] if found else "other"


def main(folder: Path) -> None:
    outcomes: dict[str, list[str]] = defaultdict(list)
    causes = Counter[str]()
    for path in sorted(folder.glob("*.inp")):
        try:
            deck = fea.read_deck(path)
            answers = deck.solve()
        except (fea.InputError, fea.SolveError) as error:
            outcomes[
                "linear, and refused" if is_linear(path) else "not linear, and refused"
            ].append(path.stem)
            if is_linear(path):
                causes.update(sorted(set(map(cause_of, str(error).splitlines()))))
            continue
        given = [own for end in (".dat.ref", ".dat") if (own := path.with_suffix(end)).exists()]
        gap = max(gaps(deck, answers, given[0].read_text() if given else ""), default=None)
        if gap is None and shutil.which("ccx"):
            gap = max(gaps(deck, answers, by_calculix(path, deck)), default=None)
        close = _CLOSE_IF_THIN if deck.model.element_freedoms[:, 3].any() else _CLOSE
        if gap is None:
            outcomes["solved, with nothing to compare"].append(path.stem)
        elif gap <= close:
            outcomes["matching"].append(path.stem)
        else:
            outcomes["differing"].append(f"{path.stem} ({100 * gap:.2g} %)")
    print("| Decks | Count | Which |\n|---|---|---|")
    for outcome in (
        "matching",
        "differing",
        "solved, with nothing to compare",
        "linear, and refused",
        "not linear, and refused",
    ):
        names = outcomes[outcome] if outcome.startswith(("differing", "solved")) else []
        if outcome == "linear, and refused":
            names = [f"`{cause}` {count}" for cause, count in causes.most_common(_MOST_CAUSES)]
        print(f"| {outcome} | {len(outcomes[outcome])} | {', '.join(names)} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
