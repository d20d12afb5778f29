name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      # The launcher would ask before using sudo, and there is nobody to ask.
      - name: Install what Qt and the tests need
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends desktop-file-utils libglib2.0-bin
          sudo "$(command -v python)" -B -c 'from app import launch; launch.provide_system_packages(launch.load_system(), "tests")'
      - run: python app/launch.py test

  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python app/launch.py check
      - name: Wheels exist for Windows and macOS
        run: |
          .venv/bin/python -m pip install --upgrade pip
          .venv/bin/python .ci/wheels.py
