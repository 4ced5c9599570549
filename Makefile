PYTHON ?= python3
BIN := .venv/bin

# Each test that starts a process would compile the library again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: book serve test exhaustive lint bench lab

book: .venv/.hydrolib
	$(BIN)/hydrolib book

serve: .venv/.hydrolib
	$(BIN)/hydrolib serve

PYTEST := $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadgroup

test: .venv/.extra-test
	$(PYTEST) -m "not exhaustive"

# What takes minutes more, such as the whole book by stock Jupyter Book.
exhaustive: .venv/.extra-test
	$(PYTEST) -m exhaustive

lint: .venv/.extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.extra-bench
	$(BIN)/python -m tests.benchmarks

# The setting lets a double click open a chapter's source, in book/, as a notebook.
lab: .venv/.extra-lab notebooks
	mkdir -p .venv/share/jupyter/lab/settings
	echo '{"@jupyterlab/docmanager-extension:plugin": {"defaultViewers": {"markdown": "Jupytext Notebook"}}}' \
		> .venv/share/jupyter/lab/settings/overrides.json
	PATH="$(abspath $(BIN)):$$PATH" jupyter lab --LabApp.default_url=/lab/tree/notebooks

# Your own copies of the chapters. Delete the folder to get new ones.
notebooks: | .venv/.hydrolib
	$(BIN)/hydrolib book
	cp -R _build/html/_sources/book $@
	rm -r $@/guide
	$(BIN)/jupyter trust $@/*.ipynb $@/*/*.ipynb

# Each target installs only what it needs, at the versions in requirements.txt.
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.txt --editable

.venv/.hydrolib: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hydrolib needs Python 3.11 or newer. Name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(INSTALL) .
	touch $@

.venv/.extra-%: .venv/.hydrolib
	$(INSTALL) ".[$*]"
	touch $@
