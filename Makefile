# `make run` and `make test` each create the environment that they need.
PYTHON ?= python3
VENV ?= .venv
CASE ?= tuna-seiner-side
BIN := $(VENV)/bin
# Two workers of one thread each are faster than one worker of two threads.
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadgroup

.PHONY: baselines benchmarks docs notebooks release run test test-slow lint system clean

run: $(VENV)/.run system
	$(BIN)/rudderfea run $(CASE) --out out

test: $(VENV)/.test system
	$(PYTEST)

test-slow: $(VENV)/.test system
	$(PYTEST) -m slow

notebooks: $(VENV)/.test system
	PATH="$(abspath $(BIN)):$$PATH" python notebooks/execute.py

docs: $(VENV)/.docs
	PATH="$(abspath $(BIN)):$$PATH" mkdocs build

benchmarks: $(VENV)/.benchmark system
	$(BIN)/python benchmarks/run.py

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

system: $(VENV)/.run
	@$(BIN)/python -c "import gmsh" 2>/dev/null || sh .ci/debian-packages

$(BIN)/pip:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11))" || \
		{ echo "Python 3.11 or later is needed. Name one: make PYTHON=python3.11"; exit 1; }
	@$(PYTHON) -m venv $(VENV) || { sh .ci/debian-packages python3-venv && $(PYTHON) -m venv $(VENV); }

$(VENV)/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.docs $(VENV)/.benchmark: $(VENV)/.%: $(VENV)/.run
	$(BIN)/pip install --quiet --editable ".[$*]"
	@touch $@

clean:
	rm -rf $(VENV) build dist *.egg-info

# Accept today's results as the regression baselines, at twice the default element size.
baselines: $(VENV)/.run system
	$(BIN)/python tests/baselines/accept.py

# Hold every later commit to this one's interface and files.
COMMIT ?= HEAD
release: $(VENV)/.test system
	$(BIN)/python tests/releases/record.py $(COMMIT)
