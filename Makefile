PORT ?= 8000
BIN := .venv/bin
INSTALLED := .venv/.installed
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet

# Packages are compiled as they are first imported. Without that cache every start takes seconds longer.
unexport PYTHONDONTWRITEBYTECODE

NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11; do \
	$$name $(NEW_ENOUGH) 2>/dev/null && echo $$name && exit; done; echo python3)

.PHONY: help install demo test test-system faults bench lint lock

help:
	@echo "make demo     load the example departments and serve them (PORT=$(PORT))"
	@echo "make test     run the tests"
	@echo "make bench    measure speed against its targets (NAMES picks benchmarks)"
	@echo "make faults   break a production set-up under load, and check that nothing is lost (NAMES picks drills)"
	@echo "make test-system  install the package, fuzz the API, move to PostgreSQL"
	@echo "make lint     check style, types, imports and migrations"
	@echo "make lock     pin pyproject.toml's dependencies into requirements.txt"
	@echo "make install  only set up .venv, which the others do by themselves"

install: $(INSTALLED)

demo: $(INSTALLED)
	@$(BIN)/runcards demo --port $(PORT)

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses auto --maxprocesses 8 -m "not system"

test-system: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 -m system tests/system

faults: $(INSTALLED)
	$(BIN)/python -m benchmarks.faults $(NAMES)

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks $(NAMES)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/runcards makemigrations --check --dry-run

lock: | $(BIN)/pip
	@test -x $(BIN)/uv || $(PIP) install uv
	$(BIN)/uv pip compile --quiet pyproject.toml --extra dev --universal --python-version 3.11 \
		--custom-compile-command "make lock" --output-file requirements.txt

$(INSTALLED): requirements.txt pyproject.toml | $(BIN)/pip
	@echo "Installing into .venv. The first time takes a minute or two."
	@$(PIP) install --no-compile --requirement requirements.txt
	@$(PIP) install --no-deps --editable .
	@touch $@

$(BIN)/pip:
	@$(PYTHON) $(NEW_ENOUGH) 2>/dev/null || { \
		echo "Runcards needs Python 3.11 or newer, but $(PYTHON) is $$($(PYTHON) --version 2>/dev/null || echo not that)." >&2; \
		echo "Install a newer one, or name it: make demo PYTHON=/path/to/python3.11" >&2; exit 1; }
	@$(PYTHON) -m venv .venv
