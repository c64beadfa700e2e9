PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: demo test test-all test-spark lint format clean

demo: $(READY)
	$(BIN)/termrole demo

# Compiled first, as many tests start the command afresh.
PYTEST := $(BIN)/python -m compileall -q termrole loader && $(BIN)/pytest -n 2 --dist loadfile

test: lint
	$(PYTEST) -m "not slow and not spark"

test-all: lint
	$(PYTEST) -m "not spark"

# Needs Java 17 or later.
test-spark: $(READY)
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[spark]"
	$(BIN)/pytest tests/test_spark.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

format: $(READY)
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

clean:
	rm -rf .venv .mypy_cache .pytest_cache .ruff_cache dist

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[dev]"
	touch $@
