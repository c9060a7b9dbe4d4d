# Every target sets up what it needs from uv.lock, in .venv. Only Python 3.11+ and make are required.

PYTHON ?= python3
UV_VERSION := 0.13.15
UV := .tools/bin/uv
RUN := $(UV) run --frozen --no-sync

.PHONY: run test check docs bench install

run: install ## Open the app
	$(RUN) sourceloc ui $(if $(PORT),--port $(PORT))

test: install ## Run the tests
	$(RUN) pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

check: install ## Lint, format, types and the direction of imports
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	$(RUN) lint-imports

docs: install ## Write the docs' printed outputs and the schema's page afresh
	$(RUN) pytest -q tests/test_docs.py --refresh-docs
	$(RUN) sourceloc sql --schema --out docs/schema.md --db .tools/none.duckdb

bench: install ## Time the distance table, k-DRS and each rule and gain
	$(RUN) python -m benchmarks.speed $(ARGS)

install: $(UV)
	$(UV) sync --frozen --all-extras --python "$$($(PYTHON) -c 'import sys; print(sys.executable)')"

# Debian's Python has pip but no venv until another package is installed, and some others the reverse.
$(UV):
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "sourceloc needs Python 3.11 or newer: make PYTHON=/path/to/python")'
	($(PYTHON) -m venv .tools && .tools/bin/python -m pip install --quiet uv==$(UV_VERSION)) || \
		(rm -rf .tools && $(PYTHON) -m pip install --quiet --target .tools uv==$(UV_VERSION))
