# Every target makes .venv first. `make PYTHON=python3.12 ...` chooses the interpreter, and `make UV=no ...` pip.
PYTHON ?= $(firstword $(foreach name,python3 python3.13 python3.12 python3.11,$(shell \
	$(name) -c 'import sys; (3, 11) <= sys.version_info < (3, 14) and print("$(name)")' 2>/dev/null)))
BIN := .venv/bin
INSTALLED := .venv/.installed
RUNNABLE := .venv/.runnable
SUPERSET ?= .venv-superset
PYMC_MARKETING ?= .venv-pymc-marketing
GEOX ?= .venv-geox
# PyMC-Marketing needs a newer Python than this project does.
NEWER_PYTHON ?= $(firstword $(foreach name,python3 python3.13 python3.12,$(shell \
	$(name) -c 'import sys; sys.version_info >= (3, 12) and print("$(name)")' 2>/dev/null)))
TRIALS ?= .venv-trials
DATABASES := postgres mysql duckdb snowflake bigquery redshift databricks clickhouse

# Without cached bytecode, each of Airflow's processes takes several times as long to start.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: tutorial calibration design docs help superset install demo cluster test bench placebo lint format clean warehouses lowest scale

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-10s %s\n", $$1, $$2}' Makefile

install: $(INSTALLED) ## make .venv, with the tested versions

demo: $(RUNNABLE) ## run the DAG on simulated campaigns, in demo/
	$(BIN)/impact-ops demo --dir demo
	@echo "To have the command in this shell: source $(BIN)/activate"

cluster: $(INSTALLED) ## run the DAG on PostgreSQL, Redis and two Celery workers, without Docker
	$(BIN)/python -m docker

test: $(INSTALLED) ## run the tests on all cores; ARGS="-k name" narrows them
	$(BIN)/pytest -n auto --dist loadgroup $(ARGS)

bench: $(INSTALLED) ## time the sampler beside the fastest peer; ARGS=--skip-dynamic saves minutes
	@.ci/install --constraint constraints.txt --editable '.[bench]'
	$(BIN)/python -W ignore::FutureWarning -m benchmarks.speed $(ARGS)

placebo: $(INSTALLED) ## count false claims on real series, beside that peer; ARGS="--methods transfer" scores another
	@.ci/install --constraint constraints.txt --editable '.[bench]'
	$(BIN)/python -m benchmarks.placebo --methods bsts synthetic peer --cases 100 $(ARGS)

superset: $(INSTALLED) $(SUPERSET)/.installed ## try the dashboard on a real Superset; pictures go to build/superset
	SUPERSET=$(abspath $(SUPERSET)) $(BIN)/pytest tests/report/superset/trial.py $(ARGS)

design: $(INSTALLED) $(GEOX)/.installed ## time and score the choice of markets, beside meridian-geox; ARGS="--windows 5" is faster
	$(BIN)/python -m benchmarks.design.speed --peer $(GEOX)/bin/python
	$(BIN)/python -m benchmarks.design.windows --peer $(GEOX)/bin/python $(ARGS)

calibration: $(INSTALLED) $(PYMC_MARKETING)/.installed ## have the real PyMC-Marketing build a model with the export
	PYMC_MARKETING=$(abspath $(PYMC_MARKETING)) $(BIN)/pytest tests/trials/mmm/trial.py $(ARGS)

docs: $(INSTALLED) ## generate the reference pages, and build the manual as a site in build/site
	$(BIN)/python -m reference
	$(BIN)/mkdocs build

tutorial: $(INSTALLED) ## run the tutorial, and write what it prints into docs/tutorial.md
	REFRESH_TUTORIAL=1 $(BIN)/pytest tests/cli/test_tutorial.py

warehouses: $(TRIALS)/.installed ## try the clouds' clients on emulators, beside Airflow's providers (Linux)
	FAKESNOW=$(abspath $(TRIALS))/fakesnow BQEMULATOR=$(abspath $(TRIALS))/bqemulator tests/trials/isolated.sh \
		$(TRIALS)/airflow/bin/pytest tests/trials/trial_*.py tests/alerts/test_services.py $(ARGS)

lowest: ## run the tests on the lowest versions that pyproject.toml allows; needs uv
	uv venv --quiet --clear --python $(PYTHON) .venv-lowest
	uv pip compile --quiet --python .venv-lowest --resolution lowest-direct --no-deps --no-annotate \
		$(addprefix --extra ,$(DATABASES)) pyproject.toml | grep -v llvmlite >.venv-lowest/lowest.txt
	uv pip install --quiet --python .venv-lowest --requirement .venv-lowest/lowest.txt --editable '.[dev]'
	.venv-lowest/bin/pytest $(or $(ARGS),-n auto --dist loadgroup)

scale: $(INSTALLED) ## time a large load, and 1,000 and 10,000 campaigns on the Celery stack, beside release 0.1.0
	mkdir -p build/release && git archive bad5973 | tar -xC build/release
	$(BIN)/python -m benchmarks.load --baseline build/release
	$(BIN)/python -m benchmarks.scale --baseline build/release $(ARGS)

lint: $(INSTALLED) ## check style, types, the direction of imports and the manual's links
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/mkdocs build

format: $(INSTALLED) ## format the code
	$(BIN)/ruff check --fix-only
	$(BIN)/ruff format

clean: ## remove .venv, the demo and the tools' caches
	rm -rf .venv .venv-* demo build dist .mypy_cache .ruff_cache .pytest_cache .hypothesis .import_linter_cache

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "Found no Python 3.11 to 3.13. Install one, or name it: make PYTHON=/path/to/python"; exit 1; }
	$(PYTHON) -m venv .venv

$(RUNNABLE): pyproject.toml constraints.txt | $(BIN)/pip
	@.ci/install --constraint constraints.txt --editable .
	@touch $@

$(INSTALLED): pyproject.toml constraints.txt | $(BIN)/pip
	@.ci/install --compile --constraint constraints.txt --editable '.[dev]'
	@touch $@ $(RUNNABLE)

$(SUPERSET)/.installed: tests/report/superset/requirements.txt
	$(PYTHON) -m venv $(SUPERSET)
	VENV=$(SUPERSET) .ci/install --compile --requirement $<
	@touch $@

$(GEOX)/.installed: benchmarks/design/requirements.txt
	$(PYTHON) -m venv $(GEOX)
	VENV=$(GEOX) .ci/install --requirement $<
	@touch $@

$(PYMC_MARKETING)/.installed: tests/trials/mmm/requirements.txt
	@test -n "$(NEWER_PYTHON)" || { echo "Found no Python 3.12 or later. Name one: make NEWER_PYTHON=/path/to/python"; exit 1; }
	$(NEWER_PYTHON) -m venv $(PYMC_MARKETING)
	VENV=$(PYMC_MARKETING) .ci/install --requirement $<
	@touch $@

$(TRIALS)/.installed: pyproject.toml tests/trials/install.sh
	tests/trials/install.sh $(PYTHON) $(TRIALS)
	@touch $@
