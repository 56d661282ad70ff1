PYTHON ?= python3
VENV ?= .venv
PORT ?= 5006
BIOME ?= npx --yes @biomejs/biome@2.6.11

.PHONY: run test lint kernels

run: $(VENV)/.run
	$(VENV)/bin/bicolor serve --port $(PORT)

# In the order of their names, the slow browser tests come first.
test: $(VENV)/.dev
	$(VENV)/bin/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

kernels: $(VENV)/.dev
	$(VENV)/bin/python -m bicolor.precompile

lint: $(VENV)/.dev
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(BIOME) ci --error-on-warnings

$(VENV)/bin/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(VENV)/bin/pip
	$(VENV)/bin/pip install --editable .
	touch $@

$(VENV)/.dev: pyproject.toml | $(VENV)/bin/pip
	$(VENV)/bin/pip install --editable '.[dev]'
	touch $@ $(VENV)/.run
