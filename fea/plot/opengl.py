"""Drawing a scene with pyvista, where OpenGL works."""

import functools
import os
import subprocess
import sys
from dataclasses import replace
from typing import Any

import numpy as np

from fea.base.arrays import Array
from fea.base.errors import InputError
from fea.plot.colours import ABOVE_SCALE, colours
from fea.plot.scene import Scene

PIXELS = 1400
# VTK alone starts in a third of the time that pyvista takes.
_PROBE = """
import sys
from vtkmodules import vtkFiltersSources, vtkRenderingCore as vtk, vtkRenderingOpenGL2
cube, mapper = vtkFiltersSources.vtkCubeSource(), vtk.vtkPolyDataMapper()
actor, renderer, window = vtk.vtkActor(), vtk.vtkRenderer(), vtk.vtkRenderWindow()
mapper.SetInputConnection(cube.GetOutputPort())
actor.SetMapper(mapper)
renderer.AddActor(actor)
window.AddRenderer(renderer)
window.SetOffScreenRendering(True)
window.Render()
sys.exit(not window.SupportsOpenGL())
"""


@functools.cache
def has_opengl() -> bool:
    """Asked in another process, since VTK without OpenGL kills the one that it runs in."""
    if os.environ.get("RUDDERFEA_NO_OPENGL"):
        return False
    try:
        command = [sys.executable, "-P", "-c", _PROBE]
        subprocess.run(command, capture_output=True, timeout=60, check=True)
        import pyvista.plotting  # noqa: F401
    except (subprocess.SubprocessError, ImportError):
        return False
    return True


def open_window(scene: Scene | None) -> None:
    if scene is None or not has_opengl():
        raise InputError("Only a 3D picture on a screen with OpenGL opens a window. Use save().")
    plotter = _plotter(scene, off_screen=False)
    plotter.view_vector(scene.view)
    plotter.show()


def _plotter(scene: Scene, off_screen: bool, **options: Any) -> Any:
    import pyvista
    from vtkmodules.vtkCommonCore import vtkObject

    # VTK warns of each window system that it tries before the one that works.
    vtkObject.GlobalWarningDisplayOff()
    plotter = pyvista.Plotter(off_screen=off_screen, **options)
    points = scene.corners.reshape(-1, 3)
    skin = pyvista.PolyData.from_regular_faces(points, np.arange(len(points)).reshape(-1, 3))
    palette, norm = colours(scene)
    plotter.add_mesh(
        skin,
        scalars=scene.values.ravel().astype(float),
        cmap=palette,
        clim=(norm.vmin, norm.vmax),
        above_color=ABOVE_SCALE,
        ambient=0.45,
        diffuse=0.6,
        show_scalar_bar=not off_screen and not scene.legend,
        scalar_bar_args={"title": scene.label},
    )
    if scene.lines is not None:
        lines = pyvista.line_segments_from_points(scene.lines.reshape(-1, 3))
        plotter.add_mesh(lines, color="#303030", line_width=1)
    plotter.set_background("white")
    return plotter


def screenshot(scene: Scene, basis: Array, low: Array, high: Array, size: Array) -> Array:
    if scene.lines is not None:
        # Two pixels towards the eye, or the surface that they lie on would hide some of them.
        scene = replace(scene, lines=scene.lines + 2 * (high - low).max() / PIXELS * basis[2])
    plotter = _plotter(scene, off_screen=True, window_size=size.tolist())
    if scene.lines is None:
        # The figure shrinks the image, which smooths the outline enough.
        plotter.disable_anti_aliasing()
    depth = scene.corners.reshape(-1, 3) @ basis[2]
    focus = np.append((low + high) / 2, depth.mean()) @ basis
    plotter.enable_parallel_projection()
    plotter.camera_position = [
        focus + 3 * (np.ptp(depth) + (high - low).max()) * basis[2],
        focus,
        basis[1],
    ]
    plotter.camera.parallel_scale = (high[1] - low[1]) / 2
    plotter.reset_camera_clipping_range()
    try:
        return plotter.screenshot()
    finally:
        plotter.close()
