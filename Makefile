PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000
export ROADNOISE_DATA_DIR ?= $(CURDIR)/data

BIN := $(VENV)/bin
PINNED := --quiet --no-deps --requirement requirements-dev.txt
PIN := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml

.PHONY: run setup test lint pins

run: setup
	$(BIN)/roadnoise serve --demo --port $(PORT)

setup: $(VENV)/.installed

test: setup
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(TESTS)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djangofmt --check templates
	$(BIN)/lint-imports
	$(BIN)/mypy
	$(BIN)/roadnoise manage makemigrations --check --dry-run

# After a change to the dependencies in pyproject.toml.
pins:
	$(PIN) --output-file requirements.txt
	$(PIN) --extra dev --constraints requirements.txt --output-file requirements-dev.txt

# uv is the quicker, and pip is the fallback because only it reads a mirror from pip.conf.
# Bytecode is compiled on every core, which pip cannot do. A file that will not compile only loads more slowly.
$(VENV)/.installed: pyproject.toml requirements-dev.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Roadnoise needs Python 3.11 or later: try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	@echo "Installing packages, which takes a minute or two the first time."
	$(BIN)/pip install --quiet --no-deps --constraint requirements-dev.txt uv
	$(BIN)/uv pip install --python $(BIN)/python $(PINNED) || $(BIN)/pip install --no-compile $(PINNED)
	$(BIN)/pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -qq -j 0 -x '/tests?/' $(VENV)/lib roadnoise assessments surfaces construction || true
	$(BIN)/python -m roadnoise.precompile
	touch $@
