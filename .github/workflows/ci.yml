name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: .ci/run

  elsewhere:
    name: ${{ matrix.system }}, ${{ matrix.versions }} versions
    runs-on: ${{ matrix.system }}
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-latest, versions: lowest-direct }
          - { system: windows-latest, versions: highest }
          - { system: macos-latest, versions: highest }
    steps:
      - uses: actions/checkout@v4
      - uses: astral-sh/setup-uv@v6
      - run: uv venv --python 3.11
      - run: uv pip install --resolution ${{ matrix.versions }} --editable ".[cluster]"
      - run: uv pip install --group dev
      - run: uv run --no-sync pytest -n auto --ignore tests/browser
