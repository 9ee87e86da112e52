#!/bin/sh
# Makes .venv with the given Python, and makes it afresh if that Python or this folder has changed.
python=$1
if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    echo "descant needs Python 3.11 or later, and $python is $("$python" --version 2>&1)." >&2
    echo "Name another, as in: make demo PYTHON=python3.12" >&2
    exit 1
fi

identity="$("$python" -c 'import sys; print(sys.base_prefix, sys.version_info[:2])') $(pwd -P)"
if [ "$(cat .venv/tools 2>/dev/null)" = "$identity" ] && .venv/bin/python -c '' 2>/dev/null; then
    exit 0
fi
if ! "$python" -m venv --clear .venv; then
    echo "Python's venv is missing: install python3-venv." >&2
    exit 1
fi
command -v cmake >/dev/null || .venv/bin/pip install -q cmake || exit 1
echo "$identity" >.venv/tools
