# The first interpreter that is new enough. Name another with `make PYTHON=…`.
PYTHON ?= $(shell for p in python3.12 python3.13 python3 python; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 12))' 2>/dev/null && echo $$p && break; done)
CORES ?= 2
WHEELS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/scop-chipseq/wheels

BIN := .venv/bin
PIP := -m pip --quiet --disable-pip-version-check
PINNED := --constraint constraints.txt --find-links "$(WHEELS)"

.PHONY: install demo lint test test-slurm benchmark

install: .venv/installed

demo: .venv/installed
	$(BIN)/scop demo demo --cores $(CORES)

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

test: lint
	$(BIN)/pytest --numprocesses $(CORES)

test-slurm: .venv/installed-dev
	tests/slurm/install
	$(BIN)/pytest -m slurm tests/slurm

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ONLY)

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "SCOP needs Python 3.12 or later. Install it, or run: make PYTHON=/path/to/python"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	@mkdir -p "$(WHEELS)"
	@echo "Installing into .venv. The first time, MACS3 compiles for 3 to 10 minutes; its wheel is then kept in $(WHEELS)."
	$(BIN)/python $(PIP) wheel $(PINNED) --no-deps --wheel-dir "$(WHEELS)" macs3
	$(BIN)/python $(PIP) install $(PINNED) --editable .
	$(BIN)/python -m compileall -q scop
	@touch $@

# MultiQC gets an environment of its own: it brings pyarrow, which changes how pandas stores text.
.venv/installed-dev: .venv/installed
	$(BIN)/python $(PIP) install $(PINNED) --editable '.[dev]'
	$(BIN)/python -m venv .venv/multiqc
	.venv/multiqc/bin/python $(PIP) install multiqc==1.35
	@touch $@
