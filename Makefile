PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin

.PHONY: reproduce paper lab test test-browser test-mutations lint site bench

reproduce: .venv/.base ## Run every notebook and regenerate figures/
	$(BIN)/partial-protection reproduce --out .

paper: .venv/.base ## Only the paper's own tables and figures
	$(BIN)/partial-protection reproduce --out . --paper

lab: .venv/.base
	$(BIN)/jupyter lab notebooks/00_overview.ipynb --ServerApp.root_dir=. $(if $(filter 0,$(shell id -u)),--allow-root)

# nbval runs on a copy, so that a failing experiment cannot overwrite figures/.
test: .venv/.with-test
	$(BIN)/pytest -q -n 2
	rm -rf build/nbval && mkdir -p build/nbval && cp -R notebooks figures build/nbval
	$(BIN)/pytest -q -n 2 --dist loadscope --nbval --nbval-current-env build/nbval/notebooks

test-browser: site .venv/.with-test .venv/.with-browser ## Needs Chromium on the PATH, or in $CHROMIUM
	$(BIN)/pytest -q -m browser tests/test_browser.py

test-mutations: .venv/.with-test
	$(BIN)/pytest -q -m mutation tests/test_mutations.py

lint: .venv/.with-test
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

site: .venv/.with-site
	rm -rf site build/site
	$(BIN)/sphinx-build -q --fail-on-warning -c docs -d build/site/doctrees . build/site/html
	mv build/site/html site
	@echo "Open site/index.html"

bench: .venv/.with-bench
	$(BIN)/python benchmarks/dynamic.py
	$(BIN)/python benchmarks/static.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/.with-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
