"""Record a release, to which the tests then hold every later commit: `make release COMMIT=HEAD`.

That commit's own code describes its interface and writes the files that must keep opening.
"""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
CASE = "tuna-seiner-side"


def git(*arguments):
    return subprocess.run(
        ["git", *arguments], cwd=HERE.parents[1], check=True, capture_output=True
    ).stdout


def record(commit):
    name = git("rev-parse", "--short=7", commit).decode().strip()
    if (HERE / name).exists():
        sys.exit(f"{name} is recorded already, and a record is never changed.")
    with tempfile.TemporaryDirectory() as tree:
        with tarfile.open(fileobj=io.BytesIO(git("archive", name))) as archive:
            archive.extractall(tree, filter="data")
        paths = os.pathsep.join([tree, str(HERE.parent / "support")])
        command = [sys.executable, str(HERE / "record.py"), "--inside"]
        subprocess.run(command, cwd=tree, env=os.environ | {"PYTHONPATH": paths}, check=True)
        shutil.copytree(Path(tree, "record"), HERE / name)
    print(f"Recorded {HERE / name}. Commit it.")


def write_record(tree):
    """Runs in a copy of the release, with its packages first on the path."""
    import rudderfea as rf

    import interface

    assert Path(rf.__file__).is_relative_to(tree)
    folder = tree / "record"
    (examples,) = (tree / "rudderfea").rglob("examples")
    shutil.copytree(examples, folder / "cases")
    pages = [tree / "README.md", *tree.glob("docs/*.md"), *tree.glob("notebooks/*.ipynb")]
    paths = [*interface.exported(), *interface.imported_by(pages)]
    results = {}
    for baseline in sorted(tree.glob("tests/baselines/*.json")):
        document = json.loads(baseline.read_text("utf-8"))
        results[baseline.stem] = {
            "values": {name: value["unit"] for name, value in document["values"].items()},
            "checks": {check["name"]: check["unit"] for check in document["checks"]},
        }
    content = {
        "python": {
            path: interface.described(item, path in paths)
            for path, item in interface.reachable(paths).items()
        },
        "commands": interface.commands(),
        "case_keys": interface.case_keys(),
        "results": results,
    }
    (folder / "interface.json").write_text(json.dumps(content, indent=1) + "\n", "utf-8")

    study = rf.run(CASE, mesh_size=130, modes=2, buckling=True)
    study.save(tree / "out", report=False)
    shutil.copy(tree / "out" / "results.json", folder)
    rf.sweep(CASE, {"blade.plating": [9, 11]}, out=folder / "sweep", rules_only=True, workers=1)


if __name__ == "__main__":
    if sys.argv[1:] == ["--inside"]:
        write_record(Path.cwd())
    else:
        record(*sys.argv[1:] or ["HEAD"])
