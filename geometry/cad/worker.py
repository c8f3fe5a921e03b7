"""The only code that imports gmsh. It runs as a script in a process of its own.

It reads pickled jobs from standard input and writes a pickled answer to each. It imports nothing
of ours, so it starts quickly.
"""

import os
import pickle
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

_LINE, _TRIANGLE, _QUADRANGLE, _TRIANGLE6, _TETRAHEDRON10 = 1, 2, 3, 9, 11


def mesh_plates(gmsh: Any, plates: list[tuple[Any, list[list[int]], float]]) -> list[Any]:
    """Fill polygons (points, loops, size) with quadrangles, adding no node to their sides."""
    answers = []
    for points, loops, size in plates:
        gmsh.clear()
        geo = gmsh.model.geo
        used = sorted({index for loop in loops for index in loop})
        for index in used:
            geo.addPoint(*points[index], 0, size, index + 1)
        lines: dict[tuple[int, int], int] = {}
        for loop in loops:
            sides = list(zip(loop, [*loop[1:], loop[0]], strict=True))
            for start, end in sides:
                if (start, end) not in lines:
                    lines[start, end] = geo.addLine(start + 1, end + 1)
                    lines[end, start] = -lines[start, end]
                    geo.mesh.setTransfiniteCurve(lines[start, end], 2)
            surface = geo.addPlaneSurface([geo.addCurveLoop([lines[side] for side in sides])])
            geo.mesh.setRecombine(2, surface)
        geo.synchronize()
        _set(gmsh, Algorithm=6, MeshSizeMax=size, Smoothing=5)
        gmsh.model.mesh.generate(2)

        tags, coordinates, _ = gmsh.model.mesh.getNodes(2, -1)
        numbers = np.zeros(gmsh.model.mesh.getMaxNodeTag() + 1, dtype=int)
        numbers[tags] = len(points) + np.arange(len(tags))
        for index in used:
            numbers[gmsh.model.mesh.getNodes(0, index + 1)[0]] = index
        cells = [
            numbers[gmsh.model.mesh.getElementsByType(kind)[1]].reshape(-1, width)
            for kind, width in ((_TRIANGLE, 3), (_QUADRANGLE, 4))
        ]
        answers.append((np.vstack([points, coordinates.reshape(-1, 3)[:, :2]]), *cells))
    return answers


def mesh_solids(gmsh: Any, solids: dict[str, Any], size: float, per_circle: float) -> Any:
    """Curved tetrahedra for named solids, conforming where they touch."""
    occ, built = gmsh.model.occ, _built(gmsh, solids)
    pieces = [[volume] for _, volume in built]
    if len(built) > 1:
        pieces = occ.fragment([volume for _, volume in built], [])[1]
    occ.synchronize()
    _set(gmsh, MeshSizeMax=size, MeshSizeFromCurvature=per_circle, MeshSizeMin=size / 12)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)

    nodes = _nodes(gmsh)
    cells: dict[str, list[Any]] = {name: [] for name in solids}
    for (name, _), volumes in zip(built, pieces, strict=True):
        for _, tag in volumes:
            found = gmsh.model.mesh.getElementsByType(_TETRAHEDRON10, tag)[1].reshape(-1, 10)
            if not len(found):
                raise RuntimeError(f'no element fits into "{name}"')
            cells[name].append(found.astype(np.int64))
    return nodes, {name: np.vstack(arrays) for name, arrays in cells.items()}


def mesh_step(gmsh: Any, content: bytes, size: float | None, per_circle: float | None) -> Any:
    """Nodes, the cells of each solid or surface, and the corners of the cells on their sides.

    Without a size: the dimension, the volume or area, and the diagonal.
    """
    occ = gmsh.model.occ
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "part.step").write_bytes(content)
        shapes = occ.importShapes(str(path))
    dimension = max((entity for entity, _ in shapes), default=0)
    if size is None:
        occ.synchronize()
        box = np.reshape(gmsh.model.getBoundingBox(-1, -1), (2, 3)) if shapes else np.zeros((2, 3))
        return (
            dimension,
            sum(abs(occ.getMass(*shape)) for shape in shapes),
            float(np.linalg.norm(box[1] - box[0])),
        )
    if len(shapes) > 1:
        occ.fragment(shapes, [])
    occ.synchronize()
    _set(gmsh, MeshSizeMax=size, MeshSizeMin=size / 12, MeshSizeFromCurvature=per_circle or 0)
    _set(gmsh, RecombineAll=dimension == 2)
    gmsh.model.mesh.generate(dimension)

    def cells(kind: int, tag: int, width: int) -> Any:
        return gmsh.model.mesh.getElementsByType(kind, tag)[1].reshape(-1, width).astype(np.int64)

    kinds = {"tri3": (_TRIANGLE, 3), "quad4": (_QUADRANGLE, 4)}
    if dimension == 3:
        gmsh.model.mesh.setOrder(2)
        kinds = {"tet10": (_TETRAHEDRON10, 10)}
    side, width = (_TRIANGLE6, 6) if dimension == 3 else (_LINE, 2)
    pieces = {
        tag: {name: cells(kind, tag, n) for name, (kind, n) in kinds.items()}
        for _, tag in gmsh.model.getEntities(dimension)
    }
    for tag, entity in pieces.items():
        if not sum(map(len, entity.values())):
            raise RuntimeError(f"no element fits into its solid or surface {tag}")
    sides = {
        tag: cells(side, tag, width)[:, :dimension]
        for _, tag in gmsh.model.getEntities(dimension - 1)
    }
    return _nodes(gmsh), pieces, sides


def mesh_export(gmsh: Any, solids: dict[str, Any]) -> bytes:
    """The solids as a STEP file in mm."""
    _built(gmsh, solids)
    gmsh.model.occ.synchronize()
    with tempfile.TemporaryDirectory() as folder:
        gmsh.write(str(path := Path(folder) / "part.step"))
        return path.read_bytes()


def _built(gmsh: Any, solids: dict[str, Any]) -> list[tuple[str, tuple[int, int]]]:
    # Keep the seams that mark out bearing seats.
    gmsh.option.setNumber("Geometry.OCCUnionUnify", 0)
    return [
        (name, volume) for name, solid in solids.items() for volume in _build(gmsh.model.occ, solid)
    ]


def _nodes(gmsh: Any) -> Any:
    """Coordinates by gmsh's own numbers."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    nodes = np.zeros((int(tags.max()) + 1, 3))
    nodes[tags] = coordinates.reshape(-1, 3)
    return nodes


def _set(gmsh: Any, **options: float) -> None:
    for name, value in options.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)


def _build(occ: Any, solid: Any) -> list[tuple[int, int]]:
    operation, *arguments = solid
    if operation in ("fuse", "cut"):
        first, *others = (_build(occ, argument) for argument in arguments)
        tools = [volume for other in others for volume in other]
        return getattr(occ, operation)(first, tools)[0] if tools else first
    if operation == "loft":
        wires = [_wire(occ, outline) for outline in arguments]
        made = occ.addThruSections(wires, makeRuled=True)
    elif operation == "cylinder":
        made = [(3, occ.addCylinder(*arguments))]
    else:
        face = [(2, occ.addPlaneSurface([_wire(occ, arguments[0])]))]
        if operation == "prism":
            made = occ.extrude(face, *arguments[1])
        else:
            made = occ.revolve(face, 0, 0, 0, 0, 0, 1, 2 * np.pi)
            occ.remove(face, recursive=True)
    return [entity for entity in made if entity[0] == 3]


def _wire(occ: Any, outline: list[tuple[Any, Any]]) -> int:
    """A closed wire. Each entry is a corner and, if an arc leaves it, a point on that arc."""
    corners = [occ.addPoint(*corner) for corner, _ in outline]
    curves = []
    for start, end, (_, through) in zip(corners, [*corners[1:], corners[0]], outline, strict=True):
        if through is None:
            curves.append(occ.addLine(start, end))
        else:
            middle = occ.addPoint(*through)
            curves.append(occ.addCircleArc(start, middle, end, center=False))
            occ.remove([(0, middle)])
    return occ.addCurveLoop(curves)


def _answer(job: str, arguments: tuple[Any, ...]) -> tuple[str, Any]:
    try:
        import gmsh
    except (ImportError, OSError) as error:
        return "missing", str(error)
    try:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        gmsh.option.setNumber("General.Terminal", 0)
        answer = pickle.dumps(globals()[f"mesh_{job}"](gmsh, *arguments))
        gmsh.finalize()
        return "done", answer
    except Exception as error:  # gmsh raises nothing narrower
        return "failed", str(error)


if __name__ == "__main__":
    # OpenCASCADE prints to standard output, which must carry the answer alone.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        pickle.dump(_answer(*pickle.load(sys.stdin.buffer)), channel)
        channel.flush()
