PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
OLDEST := $(VENV)/oldest
INSTALL := -m pip install --quiet --disable-pip-version-check

.PHONY: run test test-oldest fuzz bench lint format docs compiled clean

run: $(VENV)/.run compiled
	$(BIN)/eppsim serve $(ARGS)

test: $(VENV)/.dev compiled
	$(BIN)/pytest -n auto $(ARGS)

test-oldest: $(OLDEST)/.floors compiled
	$(OLDEST)/bin/pytest -n auto $(ARGS)

bench: $(VENV)/.run compiled
	$(BIN)/python -m benchmarks $(ARGS)

fuzz: $(VENV)/.dev
	$(BIN)/python -m tests.fuzz $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

format: $(VENV)/.dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

docs: $(VENV)/.dev
	$(BIN)/python -m docs.generate

# Where PYTHONDONTWRITEBYTECODE is set, as in many containers, each start would compile the source again.
compiled: | $(BIN)/python
	@$(BIN)/python -m compileall -q simulator

clean:
	rm -rf $(VENV) build dist *.egg-info

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "eppsim needs Python 3.11 or later: make PYTHON=...")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: setup.cfg pyproject.toml | $(BIN)/python
	$(BIN)/python $(INSTALL) --editable .
	touch $@

$(VENV)/.dev: setup.cfg pyproject.toml | $(BIN)/python
	$(BIN)/python $(INSTALL) --editable '.[dev]'
	touch $@ $(VENV)/.run

# The floors are installed last, because some of the current tools declare newer versions than eppsim needs.
$(OLDEST)/.floors: setup.cfg pyproject.toml
	$(MAKE) --no-print-directory VENV=$(OLDEST) $(OLDEST)/.dev
	sed -n '/^install_requires/,/^$$/s/>=/==/p' setup.cfg > $(OLDEST)/floors.txt
	$(OLDEST)/bin/python $(INSTALL) --no-warn-conflicts --requirement $(OLDEST)/floors.txt
	touch $@
