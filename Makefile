PYTHON ?= python3
VENV ?= .venv
PORT ?= 5006

.PHONY: run test lint

run: $(VENV)/.run
	$(VENV)/bin/bicolor serve --port $(PORT)

test: $(VENV)/.dev
	$(VENV)/bin/pytest --numprocesses 2 --dist loadfile

lint: $(VENV)/.dev
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy

$(VENV)/bin/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(VENV)/bin/pip
	$(VENV)/bin/pip install --editable .
	touch $@

$(VENV)/.dev: pyproject.toml | $(VENV)/bin/pip
	$(VENV)/bin/pip install --editable '.[dev]'
	touch $@ $(VENV)/.run
