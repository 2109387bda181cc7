PYTHON ?= python3
BIN := .venv/bin
RUN := .dlaudit/results.json

.PHONY: audit test lint notes notes-are-current whole-run

audit: .venv/has-core
	@$(BIN)/dlaudit check $(ARGS)

test: .venv/has-test
	$(BIN)/pytest -q -n 2 --dist worksteal $(ARGS)

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

notes: whole-run
	$(BIN)/python tools/notes.py $(RUN)

notes-are-current: whole-run
	$(BIN)/python tools/notes.py $(RUN) --check

whole-run: .venv/has-test
	@mkdir -p $(dir $(RUN))
	$(BIN)/dlaudit check --cross-check --json > $(RUN)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-core: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
