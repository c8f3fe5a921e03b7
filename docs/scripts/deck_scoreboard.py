"""Score a folder of decks against CalculiX: python docs/scripts/deck_scoreboard.py FOLDER

Each NAME.inp has its reference in NAME.dat.ref or NAME.dat. Printed displacements, frequencies and
buckling factors are compared.
"""

import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fea
from fea.io.deck.reader import Deck

_CLOSE, _CLOSE_IF_THIN = 1e-4, 0.02
_NUMBER = r"[-+]?\d\.\d+E[-+]\d+"
_DISPLACEMENTS = re.compile(r"displacements \(vx,vy,vz\).*?time +(\S+)\n\n(.*?)(?:\n\n|\Z)", re.S)
_MODES = re.compile(
    r"(E I G E N V A L U E   O U T|B U C K L I N G   F A C T).*?\n\n((?: +\d+ +[^\n]*\n)+)",
    re.S,
)
_MOST_CAUSES = 12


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
    tables, last = _DISPLACEMENTS.findall(reference), answers[-1]
    if isinstance(last, fea.Result) and tables:
        text = "\n".join(body for time, body in tables if time == tables[-1][0])
        # Only the nodes of elements count, as we keep a ROT NODE's motion at its reference node.
        solid = np.flatnonzero(deck.model.element_freedoms[:, 0])
        index = dict(zip(last.mesh.node_ids[solid].tolist(), solid.tolist(), strict=True))
        axes, motion = deck.steps[-1].directions, last.field.motion
        local = motion if axes is None else (axes @ motion.ravel()).reshape(-1, 6)
        pairs = [
            (
                (local if row[-1] == "L" else motion)[index[int(row[0])], :3],
                np.array(row[1:4], float),
            )
            for row in map(str.split, text.splitlines())
            if row and int(row[0]) in index and all(re.fullmatch(_NUMBER, n) for n in row[1:4])
        ]
        if pairs and np.abs(motion).any():
            yield np.abs(np.diff(pairs, axis=1)).max() / np.abs(motion[:, :3]).max()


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
            outcomes["refused"].append(path.stem)
            causes.update(sorted(set(map(cause_of, str(error).splitlines()))))
            continue
        given = [own for end in (".dat.ref", ".dat") if (own := path.with_suffix(end)).exists()]
        gap = max(gaps(deck, answers, given[0].read_text() if given else ""), default=None)
        close = _CLOSE_IF_THIN if deck.model.element_freedoms[:, 3].any() else _CLOSE
        if gap is None:
            outcomes["solved, with nothing to compare"].append(path.stem)
        elif gap <= close:
            outcomes["matching"].append(path.stem)
        else:
            outcomes["differing"].append(f"{path.stem} ({100 * gap:.2g} %)")
    print("| Decks | Count | Which |\n|---|---|---|")
    for outcome in ("matching", "differing", "solved, with nothing to compare", "refused"):
        names = outcomes[outcome] if outcome == "differing" else []
        if outcome == "refused":
            names = [f"`{cause}` {count}" for cause, count in causes.most_common(_MOST_CAUSES)]
        print(f"| {outcome} | {len(outcomes[outcome])} | {', '.join(names)} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
