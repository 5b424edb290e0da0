PYTHON ?= python3
BIN := .venv/bin
# Container images often set it, and every process then compiles the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-thorough lint docs bench

demo: .venv/installed
	$(BIN)/pavetrace demo

test: .venv/installed
	$(BIN)/pytest -q -n auto --dist worksteal -m "not thorough"

test-thorough: .venv/installed
	$(BIN)/pytest -q -n auto --dist worksteal -m thorough

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed
	$(BIN)/python -m schemas.dictionary > docs/data-dictionary.md

bench: .venv/installed
	$(BIN)/python -m benchmarks.measure $(SIZES)

.venv/installed: pyproject.toml constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --compile -c constraints.txt -e ".[dev]"
	touch $@
