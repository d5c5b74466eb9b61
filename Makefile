# Needs only Python 3.11 or later, and make. Each target installs what it needs into .venv.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: demo test lint format bench docs

demo: .venv/installed
	$(BIN)/rockcube demo --output demo

# One worker more than a laptop's cores, because the SLURM test mostly waits.
test: .venv/installed-all
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 3 --dist loadfile --no-loadscope-reorder

lint: .venv/installed-all
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile rules
	$(BIN)/python tests/support/lint_workflow.py

format: .venv/installed-all
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt Snakefile rules

bench: .venv/installed-all
	$(BIN)/python -m benchmarks $(BENCH)

docs: .venv/installed
	$(BIN)/python docs/make_reference.py

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(PIP) "pip>=25.1"
	$(PIP) --editable .
	$(BIN)/python -m compileall -q src
	touch $@

.venv/installed-all: .venv/installed
	$(PIP) --editable ".[all]" --group dev
	touch $@
