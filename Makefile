PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo app docs pictures test lint bench clean

demo: .venv/.installed
	$(BIN)/headwater demo

app: .venv/.installed-app
	$(BIN)/headwater app

docs: .venv/.installed-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env -d build/doctrees docs build/manual
	@echo "The manual is build/manual/index.html"

pictures: .venv/.installed-dev
	$(BIN)/python -m docs.refresh

test: .venv/.installed-dev
	$(BIN)/pytest -n auto --maxprocesses 4

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/.installed-bench
	$(BIN)/python -m benchmarks

clean:
	rm -rf .venv build dist

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/.installed-dev: INCLUDED := .venv/.installed .venv/.installed-app .venv/.installed-docs
.venv/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@ $(INCLUDED)
