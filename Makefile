PYTHON ?= python3
BIN := .venv/bin
KERNELS := $(wildcard tramoseats/kernels/*.py tramoseats/kernels/*.pxd)

.PHONY: demo test snapshots

demo: .venv/all.installed
	$(BIN)/tramo -i airline
	$(BIN)/seats -i seats.itr
	$(BIN)/tramoseats adjust SERIES/airline.csv --output OUTPUT/airline.xlsx --report OUTPUT/airline.html

test: .venv/dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto

snapshots: .venv/dev.installed
	RENEW_SNAPSHOTS=1 $(BIN)/pytest -q -n auto tests/snapshots

# Installing again is also what recompiles a changed kernel.
.venv/%.installed: pyproject.toml setup.py $(KERNELS)
	test -d .venv || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
