PYTHON ?= python3
BIN := .venv/bin
# The version of Python on the computer that the Windows kit is for.
KIT_PYTHON ?= 3.11
# Each worker may run a server and a browser, so more than four gain little.
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: run test quick lint benchmark pins translations windows-kit

run: .venv/.run
	$(BIN)/crewmatch

test: .venv/.test
	$(PYTEST)

# For use while working: no page or browser tests, and five examples for each property.
quick: .venv/.test
	$(PYTEST) -q --hypothesis-profile quick --ignore tests/browser --ignore tests/ui --failed-first $(ONLY)

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/oxlint --deny-warnings crewmatch

benchmark: .venv/.test .venv/.compare
	$(BIN)/python -m benchmarks.solvers
	$(BIN)/python -m benchmarks.rules
	$(BIN)/python -m benchmarks.real_depots
	$(BIN)/python -m benchmarks.colleagues
	$(BIN)/python -m benchmarks.whole_process
	$(BIN)/python -m benchmarks.other_packages
	$(BIN)/python -m benchmarks.scaling
	$(BIN)/python -m benchmarks.browser
	$(BIN)/python -m benchmarks.ballots

windows-kit: .venv/.kit
	$(BIN)/python -m windows.build --python $(KIT_PYTHON)

# Adds the source's new messages to the Chinese catalogue, untranslated, and drops those that it no longer has.
translations: .venv/.test
	$(BIN)/python -m tests.languages.catalogue

# Renews requirements.txt. With the fewest versions, every system and Python gets the set that was tested.
pins: .venv/.pins
	echo '-e .' | $(BIN)/uv pip compile - --quiet --upgrade --universal --python-version 3.11 --fork-strategy fewest \
		--no-annotate --custom-compile-command 'make pins' --output-file requirements.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "CrewMatch needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt
	@touch $@

.venv/.test .venv/.lint .venv/.compare: .venv/.%: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt -e '.[$*]'
	@touch $@

# Without the old pins, which a changed pyproject.toml may rule out.
.venv/.pins: | $(BIN)/python
	$(BIN)/python -m pip install --quiet uv
	@touch $@

.venv/.kit: | $(BIN)/python
	$(BIN)/python -m pip install --quiet packaging
	@touch $@
