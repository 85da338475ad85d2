PYTHON ?= $(shell python3.11 -c '' 2>/dev/null && echo python3.11 || echo python3)
BIN := .venv/bin
NEW_ENOUGH = $(shell $(PYTHON) -c 'import sys; print("yes" * (sys.version_info >= (3, 11)))' 2>/dev/null)
FOUND = $(or $(shell $(PYTHON) --version 2>&1 | grep ^Python),none)

.PHONY: reproduce paper article slides lab test test-browser test-mutations test-lowest lint site bench

reproduce: .venv/.base ## Run every notebook and regenerate figures/, with the article
	$(BIN)/partial-protection reproduce --out .

paper: .venv/.base ## Only the paper's own tables and figures
	$(BIN)/partial-protection reproduce --out . --paper

article: .venv/.base ## Typeset figures/article.pdf from the results in figures/
	$(BIN)/partial-protection article --out .
	$(BIN)/python -m partial_protection.cli.slides

slides: .venv/.base ## Typeset docs/course/slides.pdf from the results in figures/
	$(BIN)/python -m partial_protection.cli.slides

lab: .venv/.base
	$(BIN)/jupyter lab notebooks/00_overview.ipynb --ServerApp.root_dir=. $(if $(filter 0,$(shell id -u)),--allow-root)

# nbval runs on a copy of the notebooks, in which other answers to the exercises are tried too.
test: .venv/.with-test
	$(BIN)/pytest -q -n 2
	rm -rf build/nbval && $(BIN)/python -m tests.study.nbval_copy build/nbval
	$(BIN)/pytest -q -n 2 --dist loadscope --nbval --nbval-current-env build/nbval/notebooks

test-browser: site .venv/.with-test .venv/.with-browser ## Needs Chromium on the PATH, or in $CHROMIUM
	$(BIN)/pytest -q -m browser tests/study/test_browser.py

test-mutations: .venv/.with-test
	$(BIN)/pytest -q -m mutation tests/study/test_mutations.py

test-lowest: ## The tests, with each dependency at the lowest version that pyproject.toml allows
	$(PYTHON) -m venv --clear build/lowest
	sed -n 's/^ *"\([a-z-]*\)>=\([0-9.]*\)[,"].*/\1==\2/p' pyproject.toml > build/lowest/constraints.txt
	build/lowest/bin/python -m pip install -q --only-binary :all: -c build/lowest/constraints.txt -e ".[test]"
	build/lowest/bin/pytest -q -n 2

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
	$(if $(NEW_ENOUGH),,$(error Python 3.11 or newer is needed, not $(FOUND). Name one with: make PYTHON=/path/to/python3.11))
	$(PYTHON) -m venv .venv

# Only wheels, since a build from source takes long and says nothing. The pins are tried first.
# The benchmarks' flexnetsim has no wheel, but it is plain Python.
PIP_INSTALL = $(BIN)/python -m pip install -q --only-binary :all: --no-binary flexnetsim
define install
@echo "Installing into .venv, which takes a minute or two."
@$(PIP_INSTALL) -c constraints.txt -e "$1" 2>.venv/pins.log || { \
  $(PIP_INSTALL) -e "$1" || { echo "$(NOT_INSTALLED)" >&2; exit 1; }; \
  test -e .venv/.unpinned || echo "$(UNPINNED)"; touch .venv/.unpinned; }
@touch $@
endef
UNPINNED = The versions in constraints.txt could not be installed for this Python (see .venv/pins.log), so others \
  were. The stored outputs may then differ from yours.
NOT_INSTALLED = Nothing was built from source. If a package has no wheel for this Python, delete .venv and name \
  another: make PYTHON=/path/to/python3.11

.venv/.base: pyproject.toml constraints.txt | $(BIN)/python
	$(call install,.)

.venv/.with-%: pyproject.toml constraints.txt | $(BIN)/python
	$(call install,.[$*])
