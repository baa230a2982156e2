# Each target makes its own virtual environment. Only Python 3.11 or newer is needed.
PYTHON ?= python3
SHARED ?= ../shared
DEMO := .venv-demo/bin/graf2rdf

.PHONY: demo test lint

demo: .venv-demo/installed
	$(DEMO) info examples/corpus
	$(DEMO) convert examples/corpus -o out/corpus.ttl --force
	$(DEMO) convert out/corpus.ttl -o out/corpus --to graf --force
	$(DEMO) diff examples/corpus out/corpus

test: .venv/installed
	GRAF2RDF_SHARED=$(abspath $(SHARED)) .venv/bin/pytest -n auto

lint: .venv/installed
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/pip install --quiet --editable '.[dev]'
	touch $@

.venv-demo/installed: pyproject.toml
	$(PYTHON) -m venv .venv-demo
	.venv-demo/bin/pip install --quiet --editable .
	touch $@
