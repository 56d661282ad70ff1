PYTHON ?= python3
VENV ?= .venv
PORT ?= 5006
BIOME ?= npx --yes @biomejs/biome@2.6.11
ESBUILD ?= npx --yes esbuild@0.28.2 --bundle --log-level=warning --charset=utf8 --loader:.css=text
TSC ?= npx --yes --package typescript@7.1.2 tsc
BUNDLES ?= components/bundles

.PHONY: run test lint kernels bundles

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
	$(TSC)
	rm -rf build/bundles && $(MAKE) bundles BUNDLES=build/bundles && diff -rq build/bundles $(BUNDLES)

# The bundles are committed, so that users need no Node. The lab's is the body of Panel's render function.
bundles:
	$(ESBUILD) --minify components/browser/main.ts --outfile=$(BUNDLES)/lab.js \
		--banner:js='export function render(host) {' --footer:js='}'
	$(ESBUILD) --minify components/browser/session.ts --outfile=$(BUNDLES)/session.js

$(VENV)/bin/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(VENV)/bin/pip
	$(VENV)/bin/pip install --editable .
	touch $@

$(VENV)/.dev: pyproject.toml | $(VENV)/bin/pip
	$(VENV)/bin/pip install --editable '.[dev]'
	touch $@ $(VENV)/.run
