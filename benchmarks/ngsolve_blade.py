"""The solid blade in NGSolve. Prints the seconds of assembly and solve, and the deflection."""

import json
import sys
import time

import netgen.meshing
import ngsolve as ng
import numpy as np

data = np.load(sys.argv[1])
used, cells = np.unique(data["cells"], return_inverse=True)
source = netgen.meshing.Mesh(dim=3)
source.AddPoints(data["nodes"][used])
source.AddElements(
    dim=3,
    index=source.AddRegion("steel", dim=3),
    data=cells.reshape(-1, 4).astype(np.int32),
    base=0,
)

faces = np.vstack([np.delete(data["cells"], corner, axis=1) for corner in range(4)])
boundaries = {"port": data["port"], "starboard": data["starboard"]}
boundaries["ends"] = faces[np.isin(faces, data["ends"]).all(axis=1)]
for name, triangles in boundaries.items():
    numbers = np.searchsorted(used, triangles).astype(np.int32)
    source.AddElements(dim=2, index=source.AddRegion(name, dim=2), data=numbers, base=0)
mesh = ng.Mesh(source)

ng.SetNumThreads(2)
with ng.TaskManager():
    start = time.perf_counter()
    space = ng.VectorH1(mesh, order=2, dirichletx="ends", dirichlety="ends")
    free = space.FreeDofs()
    free[2 * space.ndof // 3 + int(np.searchsorted(used, data["nose"][0]))] = False
    trial, test = space.TnT()
    shear, lame = 206e3 / 2.6, 206e3 * 0.3 / (1.3 * 0.4)
    strain, virtual = ng.Sym(ng.Grad(trial)), ng.Sym(ng.Grad(test))
    energy = 2 * shear * ng.InnerProduct(strain, virtual) + lame * ng.Trace(strain) * ng.Trace(
        virtual
    )
    stiffness = ng.BilinearForm(energy.Compile() * ng.dx, symmetric=True).Assemble()
    push = float(data["pressure"]) * ng.specialcf.normal(3) * test
    load = ng.LinearForm(push * ng.ds("starboard") - push * ng.ds("port")).Assemble()
    motion = ng.GridFunction(space)
    motion.vec.data = stiffness.mat.Inverse(free, inverse="sparsecholesky") * load.vec
    seconds = time.perf_counter() - start

at_corners = motion.vec.FV().NumPy().reshape(3, -1)[:, : len(used)]
print(json.dumps({"seconds": seconds, "deflection": np.linalg.norm(at_corners, axis=0).max()}))
