PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint benchmark

run: .venv/.run
	$(BIN)/crewmatch

test: .venv/.test
	$(BIN)/python -m pytest

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/oxlint --deny-warnings crewmatch

benchmark: .venv/.test .venv/.compare
	$(BIN)/python -m benchmarks.solvers
	$(BIN)/python -m benchmarks.rules
	$(BIN)/python -m benchmarks.whole_process
	$(BIN)/python -m benchmarks.other_packages
	$(BIN)/python -m benchmarks.scaling
	$(BIN)/python -m benchmarks.browser
	$(BIN)/python -m benchmarks.ballots

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "CrewMatch needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt
	@touch $@

.venv/.test .venv/.lint .venv/.compare: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e '.[$*]'
	@touch $@
