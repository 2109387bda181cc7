PYTHON ?= python3
BIN := .venv/bin
RUN := .dlaudit/results.json
LEAN := .dlaudit/lean
LEAN_VERSION := $(shell sed 's/.*:v//' verify/dlaudit/lean/lean-toolchain)
export PATH := $(PATH):$(CURDIR)/$(LEAN)/bin

.PHONY: audit theorems lean test lint lowest newest notes notes-are-current whole-run

audit: .venv/has-core
	@$(BIN)/dlaudit check $(ARGS)

theorems: lean .venv/has-core
	@$(BIN)/dlaudit check --lean $(ARGS)

# Any `lake` on the PATH will do. Otherwise install Lean, which is 770 MB to fetch and 3.7 GB on disk.
lean:
	@if command -v lake >/dev/null; then :; \
	elif command -v micromamba >/dev/null; then \
	    echo "Installing Lean $(LEAN_VERSION) in $(LEAN)" >&2; \
	    micromamba create --yes --quiet --prefix "$(CURDIR)/$(LEAN)" \
	        --override-channels -c conda-forge lean4=$(LEAN_VERSION) >&2 || { rm -rf $(LEAN); exit 2; }; \
	else \
	    echo "The proofs need Lean $(LEAN_VERSION). Put its lake on the PATH (https://lean-lang.org/install)," \
	        "or install micromamba (https://mamba.readthedocs.io) and run this again." >&2; \
	    exit 2; \
	fi

test: .venv/has-test
	$(BIN)/pytest -q -n 2 --dist worksteal $(ARGS)

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

# A short pass on the lowest declared version of every library.
lowest: LOW := .dlaudit/lowest
lowest:
	$(PYTHON) -m venv --clear $(LOW)
	$(LOW)/bin/pip install --quiet --disable-pip-version-check --no-compile . pytest \
	    $$($(PYTHON) tools/lowest.py)
	$(LOW)/bin/dlaudit report 2.1 3.4 4.5 4.22 6.1 7.1 --out $(LOW)/report
	$(LOW)/bin/dlaudit replay proofs_notes/witnesses/4.10-printed.json
	$(LOW)/bin/dlaudit test examples/four_rules.py --class dl --eps 0.2
	$(LOW)/bin/dlaudit budget --n 1024 --eps 0.1 --json > /dev/null
	$(LOW)/bin/dlaudit conform examples/port.py --only find_block --examples 20 --timeout 60
	$(LOW)/bin/pytest -q tests/verify/distance

# A short pass on the newest Python, which comes from conda-forge unless NEWEST names one.
NEW := .dlaudit/newest
NEWEST ?= $(NEW)/python/bin/python
newest: | $(filter $(NEW)/%,$(NEWEST))
	$(NEWEST) -m venv --clear $(NEW)/venv
	$(NEW)/venv/bin/pip install --quiet --disable-pip-version-check --no-compile . pytest
	$(NEW)/venv/bin/dlaudit check 4.5 4.22/shortening
	$(NEW)/venv/bin/pytest -q tests/verify/cli/test_containment.py -k pool
	$(NEW)/venv/bin/pytest -q tests/verify/test_userfile.py tests/verify/engines/test_newer_python.py

$(NEW)/python/bin/python:
	@command -v micromamba >/dev/null || { \
	    echo "This needs Python 3.15. Name yours, as in: make newest NEWEST=python3.15" >&2; \
	    echo "Or install micromamba (https://mamba.readthedocs.io) and run this again." >&2; exit 2; }
	micromamba create --yes --quiet --prefix "$(CURDIR)/$(NEW)/python" \
	    --override-channels -c conda-forge python=3.15

notes: whole-run
	$(BIN)/python tools/notes.py $(RUN)

notes-are-current: whole-run
	$(BIN)/python tools/notes.py $(RUN) --check

# The notes give each verdict with the Lean proofs and without, so they need Lean.
whole-run: .venv/has-test
	@mkdir -p $(dir $(RUN))
	$(MAKE) --silent --no-print-directory theorems ARGS="--cross-check --json" > $(RUN)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-core: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@ .venv/has-core
