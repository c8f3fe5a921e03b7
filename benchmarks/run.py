"""Time rudderfea beside CalculiX and NGSolve: python benchmarks/run.py [NAME ...]

Each program runs alone on two threads. Times are whole-process wall times unless the row says
otherwise, and each answer is checked against the peer's. Ours and the peer's runs alternate, and
the median of each counts.
"""

import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import meshio
import numpy as np

HERE = Path(__file__).parent
THREADS = dict.fromkeys(("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "2")
ROUNDS = 3


class Run(NamedTuple):
    seconds: float
    gigabytes: float
    output: str

    @property
    def report(self) -> Any:
        return json.loads(self.output.splitlines()[-1])


def timed(folder: Path, *command: object) -> Run:
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(
            list(map(str, command)), cwd=folder, env=os.environ | THREADS, stdout=log, stderr=log
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        log.seek(0)
        output = log.read()
    if status or "*ERROR" in output:
        sys.exit(f"{command} failed:\n{output[-2000:]}")
    return Run(seconds, usage.ru_maxrss / 1e6, output)


def medians(*jobs: Callable[[], Run]) -> list[Run]:
    rounds = [[job() for job in jobs] for _ in range(ROUNDS)]
    return [sorted(runs)[ROUNDS // 2] for runs in zip(*rounds, strict=True)]


def ours(folder: Path, *arguments: object) -> Run:
    return timed(folder, sys.executable, "-m", "rudderfea", *arguments)


def script(folder: Path, name: str, *arguments: object) -> Run:
    return timed(folder, sys.executable, HERE / name, *arguments)


def vtu_deflection(path: Path) -> float:
    return np.linalg.norm(meshio.read(path).point_data["displacement"], axis=1).max()


def frd_deflection(path: Path) -> float:
    block = path.read_text().split(" -4  DISP")[1].split("\n -3")[0]
    rows = [
        [line[i : i + 12] for i in (13, 25, 37)]
        for line in block.splitlines()
        if line.startswith(" -1")
    ]
    return np.linalg.norm(np.array(rows, dtype=float), axis=1).max()


def row(name: str, own: Run, peer: Run, answers: tuple[float, float], allowed: float) -> None:
    gap = abs(answers[0] / answers[1] - 1)
    if gap > allowed:
        sys.exit(f"{name}: the deflections differ, {answers}")
    print(
        f"| {name} | {own.seconds:.3g} s, {own.gigabytes:.2f} GB | {peer.seconds:.1f} s, "
        f"{peer.gigabytes:.2f} GB | {peer.seconds / own.seconds:.1f} × | {gap:.0e} |",
        flush=True,
    )


def inner(folder: Path, name: str, *arguments: object) -> Run:
    """With the seconds that the script measured itself."""
    run = script(folder, name, *arguments)
    return run._replace(seconds=run.report["seconds"])


def solid(folder: Path) -> None:
    solvers = ("pardiso", "cholmod")
    calculix, *runs = medians(
        partial(timed, folder, "ccx", "solid"),
        *(partial(ours, folder, "solve", "solid.inp", "--out", s, "--solver", s) for s in solvers),
    )
    for solver, own in zip(solvers, runs, strict=True):
        answers = (
            vtu_deflection(folder / solver / "solid.vtu"),
            frd_deflection(folder / "solid.frd"),
        )
        row(f"solid blade, deck to VTU, {solver}; CalculiX", own, calculix, answers, 1e-4)


def ngsolve(folder: Path) -> None:
    own, peer = medians(
        partial(inner, folder, "in_process.py", "solid"),
        partial(inner, folder, "ngsolve_blade.py", "solid.npz"),
    )
    answers = own.report["deflection"], peer.report["deflection"]
    row("solid blade, assembly and solve; NGSolve", own, peer, answers, 1e-4)


def rudder(folder: Path) -> None:
    def both_decks() -> Run:
        both = [timed(folder, "ccx", case) for case in ("ahead", "astern")]
        return Run(sum(run.seconds for run in both), max(run.gigabytes for run in both), "")

    study = partial(ours, folder, "run", "tuna-seiner-side", "--out")
    study(".", "--deck", "--no-report")
    variants = {
        "no report": ["--no-report"],
        "with report": [],
        "no report, cholmod": ["--no-report", "--solver", "cholmod"],
    }
    peer, *runs = medians(both_decks, *(partial(study, "again", *f) for f in variants.values()))
    answers = vtu_deflection(folder / "ahead.vtu"), frd_deflection(folder / "ahead.frd")
    for name, own in zip(variants, runs, strict=True):
        row(f"whole run, {name}; CalculiX on its two decks", own, peer, answers, 0.03)


def hot_spots(folder: Path) -> None:
    print("\n| report | run, s | with hot spots, s | runs added | GB |\n|---|---|---|---|---|")
    for report in ("--report", "--no-report"):
        study = partial(ours, folder, "run", "tuna-seiner-side", report, "--out", "spots")
        plain, own = medians(study, partial(study, "--hot-spots"))
        times = f"{plain.seconds:.1f} | {own.seconds:.1f} | {own.seconds / plain.seconds - 1:.1f}"
        print(f"| {report} | {times} | {own.gigabytes:.1f} |", flush=True)


def shell(folder: Path) -> None:
    own, peer = medians(
        partial(inner, folder, "in_process.py", "shell"), partial(timed, folder, "ccx", "shell")
    )
    answers = own.report["deflection"], frd_deflection(folder / "shell.frd")
    row("shell blade, warm process; CalculiX, 8 nodes", own, peer, answers, 0.03)


def scaling(folder: Path) -> None:
    print("\n| element size | unknowns | seconds by stage | memory |\n|---|---|---|---|")
    for size in (50, 20):
        run = script(folder, "in_process.py", "scaling", size)
        report = run.report
        stages = ", ".join(f"{name} {seconds:.1f}" for name, seconds in report["stages"].items())
        print(
            f"| {size} mm | {report['unknowns']:,} | {stages} | {run.gigabytes:.1f} GB |",
            flush=True,
        )


def sweep(folder: Path) -> None:
    settings = ((1, 1), (1, 2), (2, 1))
    runs = medians(*(partial(script, folder, "sweeps.py", "rate", *own) for own in settings))
    print("\n| workers | threads each | designs a minute | speed |\n|---|---|---|---|")
    for (workers, threads), run in zip(settings, runs, strict=True):
        if not np.allclose(run.report, runs[0].report, rtol=1e-6):
            sys.exit("sweep: the stresses differ between the runs")
        rate, ratio = 60 * len(run.report) / run.seconds, runs[0].seconds / run.seconds
        print(f"| {workers} | {threads} | {rate:.1f} | {ratio:.2f} × |", flush=True)


def again(folder: Path) -> None:
    seconds = script(folder, "design_loop.py").report
    print("\n| a later run with another | seconds | speed over the first |\n|---|---|---|")
    for name, own in seconds.items():
        print(f"| {name} | {own:.3g} | {seconds['first'] / own:.2g} × |", flush=True)


def memory(folder: Path) -> None:
    used = np.reshape(script(folder, "sweeps.py", "memory").report, (5, -1))
    print("\nGB of all processes, as the most in each fifth of a sweep of 100 designs:")
    print(", ".join(f"{most:.2f}" for most in used.max(axis=1)))


if __name__ == "__main__":
    jobs = {
        job.__name__: job
        for job in (solid, ngsolve, rudder, hot_spots, shell, again, scaling, sweep, memory)
    }
    chosen = sys.argv[1:] or jobs
    if not set(chosen) <= set(jobs):
        sys.exit(f"Choose from: {', '.join(jobs)}")
    print(f"{platform.platform()}, {os.cpu_count()} cores\n")
    print("| job; peer | rudderfea | peer | speed | deflections differ |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        script(Path(scratch), "models.py", scratch)
        for name in chosen:
            jobs[name](Path(scratch))
