#!/bin/sh
# Rewrites the requirements files from pyproject.toml, for every platform, and checks that they have wheels. Needs uv.
set -eu
cd "$(dirname "$0")/.."
pin() { uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate "$@"; }
pin pyproject.toml --output-file requirements.txt
pin --group dev --constraint requirements.txt --output-file requirements-dev.txt
pin --group ritc --no-deps --output-file requirements-ritc.txt
pin --group postgres --constraint requirements.txt --output-file requirements-postgres.txt

# Nobody should need a compiler, so every pin must have a wheel wherever the exchange runs.
for platform in x86_64-apple-darwin aarch64-apple-darwin x86_64-manylinux_2_28 aarch64-manylinux_2_28; do
    for python in 3.11 3.12 3.13 3.14; do
        uv pip compile --quiet --only-binary :all: --python-platform $platform --python-version $python \
            requirements.txt requirements-postgres.txt >/dev/null ||
            { echo "A pin has no wheel for Python $python on $platform. Cap it in pyproject.toml." >&2; exit 1; }
    done
done
