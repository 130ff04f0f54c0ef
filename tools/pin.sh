#!/bin/sh
# Rewrites the requirements files from pyproject.toml, for every platform. Needs uv.
set -eu
cd "$(dirname "$0")/.."
pin() { uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate "$@"; }
pin pyproject.toml --output-file requirements.txt
pin --group dev --constraint requirements.txt --output-file requirements-dev.txt
pin --group postgres --constraint requirements.txt --output-file requirements-postgres.txt
