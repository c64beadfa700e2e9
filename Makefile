PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: demo test test-all test-spark bench lint format clean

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
	$(BIN)/pytest tests/engines/test_spark.py

# DATA may hold MeSH's files, a PubMed baseline file and published strategies; the rows that need
# them are left out if it does not. RELEASE may name the command of the release to compare with,
# which is otherwise installed from git's history. BENCH has the parts and options: try BENCH=--help.
DATA ?= ../shared/data
MESH ?= $(wildcard $(DATA)/mesh/desc2024.xml.gz $(DATA)/mesh/qual2014.xml.gz)
PUBMED ?= $(wildcard $(DATA)/pubmed/pubmed20n0014.xml.gz)
STRATEGIES ?= $(wildcard $(DATA)/strategies)

bench: $(READY)
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[bench]"
	$(BIN)/python -m compileall -q termrole loader
	$(BIN)/python benchmarks/bench.py $(BENCH) --release $(RELEASE) \
		--mesh $(MESH) --pubmed $(PUBMED) --strategies $(STRATEGIES)
	$(if $(BENCH),,$(BIN)/python benchmarks/duplicates.py $(wildcard $(DATA)/duplicates))

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

format: $(READY)
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

clean:
	rm -rf .venv .mypy_cache .pytest_cache .ruff_cache dist

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[dev]"
	touch $@
