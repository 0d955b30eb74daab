# Each target does its own set-up, in a virtual environment. Only Python 3.11 or later is needed.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
PEERS_BIN := $(VENV)/peers/$(notdir $(BIN))

.PHONY: demo test lint check-install bench mutate

demo: $(VENV)/installed
	@$(BIN)/vigente run examples/demo/factura.yaml

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest -q -n auto

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict engine scripts
	$(BIN)/lint-imports
	$(BIN)/vigente fmt --check rules

check-install: $(VENV)/installed-dev
	$(BIN)/python scripts/check_install.py

mutate: $(VENV)/installed
	$(BIN)/python scripts/mutate.py $(FILES)

# The peers are kept apart, in an environment of their own.
bench: $(VENV)/installed $(VENV)/peers/installed
	$(BIN)/python benchmarks/speed.py $(PEERS_BIN)/python

$(VENV)/peers/installed: pyproject.toml $(VENV)/pyvenv.cfg
	$(PYTHON) -m venv $(VENV)/peers
	$(PEERS_BIN)/python -m pip install --quiet --disable-pip-version-check "pip>=25.1"
	$(PEERS_BIN)/python -m pip install --quiet --disable-pip-version-check --group peers
	@touch $@

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	$(BIN)/python -m compileall -q engine
	@touch $@

$(VENV)/installed-dev: pyproject.toml $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[all,dev]"
	$(BIN)/python -m compileall -q engine
	@touch $@ $(VENV)/installed
