"""The models that are timed. `python models.py FOLDER` writes the decks that the peers solve."""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

import fea
import geometry
import rudderfea as rf

SOLID_SIZE = 44.0
"""It gives the solid blade about 340,000 unknowns."""
PRESSURE = 127125.5 / (2 * 1300 * 3500)


def blade() -> geometry.Blade:
    centre = rf.load_case("tuna-seiner-centre").design.rudder.blade
    return replace(centre, top_flange=None, bottom_flange=None)


def loaded(model: fea.Model) -> fea.Model:
    """Held sideways at its top and bottom, under the rule's force ahead."""
    mesh = model.mesh
    ends = np.isin(mesh.nodes[:, 2], (mesh.nodes[:, 2].min(), mesh.nodes[:, 2].max()))
    nose = np.lexsort((-mesh.nodes[:, 2], mesh.nodes[:, 0]))[:1]
    named = mesh.with_regions(
        {"ends": fea.Region(nodes=np.flatnonzero(ends)), "nose": fea.Region(nodes=nose)}
    )
    sections = dict(zip(model.assignment.names, model.assignment.sections, strict=True))
    held = fea.Model(named, sections.get("model") or sections).fix("ends", "x y").fix("nose", "z")
    return held.pressure("blade.port", PRESSURE).pressure("blade.starboard", -PRESSURE)


def eight_node_deck(model: fea.Model) -> str:
    """The same shell mesh with mid-side nodes, in CalculiX's S8R and S6."""
    mesh, middles = model.mesh, dict[tuple[int, int], int]()
    lines = []
    for batch in model.assignment.batches():
        name = f"E{batch.elements[0]}"
        lines.append(f"*ELEMENT, TYPE={'S8R' if batch.kind == 'quad4' else 'S6'}, ELSET={name}")
        for element, nodes in zip(batch.elements, batch.nodes.tolist(), strict=True):
            sides = [(min(pair), max(pair)) for pair in zip(nodes, np.roll(nodes, -1), strict=True)]
            extra = [middles.setdefault(side, len(mesh.nodes) + len(middles)) for side in sides]
            lines.append(", ".join(str(number + 1) for number in (element, *nodes, *extra)))
        lines += [f"*SHELL SECTION, ELSET={name}, MATERIAL=STEEL", str(batch.section.thickness)]
    points = np.vstack([mesh.nodes, mesh.nodes[np.array(list(middles))].mean(axis=1)])
    head = ["*NODE", *(f"{i}, {x:.9g}, {y:.9g}, {z:.9g}" for i, (x, y, z) in enumerate(points, 1))]
    head += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "206000, 0.3"]
    ends = np.flatnonzero(np.isin(points[:, 2], (points[:, 2].min(), points[:, 2].max())))
    lines += [
        "*BOUNDARY",
        *(f"{node + 1}, 1, 2" for node in ends),
        f"{mesh.nodes_of('nose')[0] + 1}, 3",
    ]
    lines += ["*STEP", "*STATIC", "*DLOAD"]
    for side, pressure in (("port", -PRESSURE), ("starboard", PRESSURE)):
        lines += [
            f"{element + 1}, P, {pressure:.9g}" for element in mesh.elements_of(f"blade.{side}")
        ]
    return "\n".join([*head, *lines, "*NODE FILE", "U", "*EL FILE", "S", "*END STEP", ""])


def write(folder: Path) -> None:
    solid = loaded(blade().solid_model(SOLID_SIZE))
    solid.to_deck(folder / "solid.inp")
    mesh = solid.mesh
    sides = {
        side: mesh.region(f"blade.{side}").facets["tri6"][:, :3] for side in ("port", "starboard")
    }
    held = {name: mesh.nodes_of(name) for name in ("ends", "nose")}
    np.savez(
        folder / "solid.npz",
        nodes=mesh.nodes,
        cells=mesh.cells["tet10"][:, :4],
        pressure=PRESSURE,
        **sides,
        **held,
    )
    (folder / "shell.inp").write_text(eight_node_deck(loaded(blade().model(50))))


if __name__ == "__main__":
    write(Path(sys.argv[1]))
