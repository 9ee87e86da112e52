"""What `make check`, `make test` and CI choose, install and let pass."""

import os
import re
import subprocess
import sys

import pytest

import selection
from sounds import ROOT

SKIPS = {
    "tests/hosts/test_max_package.py": "def test_it(): pytest.skip('needs `make package`')",
    "tests/test_called.py": "def test_it(): pytest.skip('needs `make package`')",
    "tests/test_marked.py": "@pytest.mark.skip(reason='needs chromium')\ndef test_it(): pass",
    "tests/test_whole.py": "pytest.importorskip('no_such_host')",
}


@pytest.mark.parametrize("strict", [False, True])
def test_in_ci_only_a_named_skip_passes(tmp_path, strict):
    (tmp_path / "tests/hosts").mkdir(parents=True)
    for name, text in SKIPS.items():
        (tmp_path / name).write_text(f"import pytest\n{text}\n")
    options = ["-p", "selection", "--continue-on-collection-errors", *["--strict-skips"] * strict]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", *options],
        cwd=tmp_path,
        env={"PYTHONPATH": str(ROOT / "tests/helpers"), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    refused = set(re.findall(r"^(?:FAILED|ERROR) (\S+\.py)", done.stdout, re.MULTILINE))
    assert (done.returncode, refused) == ((1, set(list(SKIPS)[1:])) if strict else (0, set()))
    assert "--strict-skips" in (ROOT / ".ci/run").read_text()


def test_what_make_check_leaves_out_exists():
    assert [name for name in selection.NEEDY_FILES if not (ROOT / "tests" / name).exists()] == []
    texts = (path.read_text() for path in ROOT.glob("tests/*/test_*.py"))
    assert selection.SLOW_TESTS - set(re.findall(r"def (\w+)", "".join(texts))) == set()


def test_make_check_asks_only_for_pd():
    plan = subprocess.check_output(["make", "-Bn", "check"], cwd=ROOT, text=True)
    assert re.findall(r"need-pd\.sh(.*)", plan) == [""]
    assert not re.search(r"zig|npm|sanitize|lief|hosts", plan)


@pytest.mark.parametrize("user", [0, 1000])
def test_system_packages_are_named_before_they_are_installed(tmp_path, user):
    stand_ins = {
        "id": f"echo {user}",
        "sudo": "exit 1",
        "dpkg": 'test "$2" = there && echo "Status: install ok installed"',
        "apt-get": 'echo "apt-get $*"',
    }
    for name, script in stand_ins.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    said = subprocess.check_output(
        ["sh", ROOT / "tools/need-pd.sh", "one", "there", "two"],
        env={"PATH": f"{tmp_path}:{os.environ['PATH']}", "PD": "pd"},
        text=True,
    ).splitlines()
    assert said[0].endswith(": one two")
    installed = [line.split()[-1] for line in said if line.startswith("apt-get install")]
    assert installed == ([] if user else ["one", "two"])
