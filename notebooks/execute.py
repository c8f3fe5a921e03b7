"""Run the notebooks; with --save, keep their fresh output. Fails if one fails or is too large.

Numbers as arguments choose some of them.
"""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

LARGEST = 1_000_000

chosen = "".join(filter(str.isdigit, sys.argv[1:])) or "0-9"
for path in sorted(Path(__file__).parent.glob(f"[{chosen}]*.ipynb")):
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=900, record_timing=False).execute()
    text = nbformat.writes(notebook) + "\n"
    print(f"{path.name}: {len(text):,} bytes", flush=True)
    if len(text) > LARGEST:
        sys.exit(f"{path.name} is over {LARGEST:,} bytes. Show fewer pictures.")
    if "--save" in sys.argv:
        path.write_text(text, encoding="utf-8")
