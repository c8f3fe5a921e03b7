"""Talking to gmsh in a process of its own.

Its crashes, global state and signal handler so never reach the caller, and jobs can run from
several threads.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
from pathlib import Path

TIME_LIMIT = 900
_WORKER = Path(__file__).with_name("worker.py")
# By the owner's process number, since a forked child must not share its parent's pipes.
_idle: dict[int, subprocess.Popen[bytes]] = {}


def ask(job: bytes, *, reuse: bool) -> tuple[str, bytes | str]:
    """The outcome, "done", "failed", "missing", "crashed" or "late", and the answer or cause.

    With `reuse` the worker stays for the next such job, which saves most of a small job's time.
    """
    worker = _idle.pop(os.getpid(), None) if reuse else None
    if worker is None or worker.poll() is not None:
        _stop(worker)
        worker = _start()
    assert worker.stdin and worker.stdout
    outcome, alarm = "crashed", threading.Timer(TIME_LIMIT, worker.kill)
    alarm.start()
    try:
        worker.stdin.write(job)
        worker.stdin.flush()
        outcome, answer = pickle.load(worker.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        answer = f"status {worker.wait()}"
        alarm.join(0.1)
        outcome = "crashed" if alarm.is_alive() else "late"
    finally:
        alarm.cancel()
        if not (reuse and outcome == "done" and _idle.setdefault(os.getpid(), worker) is worker):
            _stop(worker)
    return outcome, answer


def _start() -> subprocess.Popen[bytes]:
    # -P keeps this folder off the worker's path, where profile.py would hide Python's own.
    return subprocess.Popen(
        [sys.executable, "-P", str(_WORKER)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        # The worker does no algebra, and starting BLAS's threads would only delay it.
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )


def _stop(worker: subprocess.Popen[bytes] | None) -> None:
    if worker:
        with contextlib.suppress(OSError), worker:
            worker.kill()


atexit.register(lambda: _stop(_idle.pop(os.getpid(), None)))
