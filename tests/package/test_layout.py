"""The shape of the package and of the core, and the names that were released."""

import ast
import importlib
import re

import pytest

import descant
from sounds import ROOT

PACKAGE = ROOT / "pylib/descant"
LAYERS = ["core", "processors", "io", "views", "studio", "editing", "live", "pd", "cli"]
CORE = ROOT / "externals/core"
ALGORITHMS = ["dsp", "text", "music", "analysis", "harmony", "perform", "shift", "mix"]
ALGORITHMS += ["engine", "stage", "offline"]
CORE_LAYERS = [*ALGORITHMS, "module", "objects", "compat"]
RELEASED = [
    line.split()
    for release in sorted(ROOT.glob("tests/released/python-names-*.txt"))
    for line in release.read_text().splitlines()
]


def test_the_top_of_the_package_is_small():
    assert len(list(PACKAGE.glob("*.py"))) <= 6
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == {*LAYERS, "compat"}


@pytest.mark.parametrize("layer", LAYERS)
def test_python_imports_run_one_way(layer):
    for path in (PACKAGE / layer).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level == 2 and node.module:
                assert node.module.split(".")[0] in LAYERS[: LAYERS.index(layer)], path


def imported_names(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                yield f"{getattr(node, 'module', None) or ''}.{alias.name}"


def test_only_the_core_folder_touches_the_binding():
    binding = re.compile(r"\b(c?ffi|_ffi|lib|binding)\b")
    paths = [*PACKAGE.rglob("*.py"), *(ROOT / "tools").rglob("*.py")]
    outside = [path for path in paths if path.parent != PACKAGE / "core"]
    assert len(outside) > 50
    found = [(path.name, name) for path in outside for name in imported_names(path)]
    assert [pair for pair in found if binding.search(pair[1])] == []


def included_by(layer):
    text = "".join(path.read_text() for path in (CORE / layer).rglob("*.[ch]"))
    return set(re.findall(r'#include "(\w+)[/.]', text)) - {"types"}


def test_every_folder_of_the_core_has_its_place():
    assert {path.name for path in CORE.iterdir() if path.is_dir()} == set(CORE_LAYERS)


@pytest.mark.parametrize("layer", CORE_LAYERS)
def test_the_core_s_includes_run_one_way(layer):
    assert layer in included_by(layer)
    assert included_by(layer) - {"descant"} <= set(CORE_LAYERS[: CORE_LAYERS.index(layer) + 1])


@pytest.mark.parametrize("layer", ALGORITHMS)
def test_no_algorithm_knows_of_modules(layer):
    assert not included_by(layer) & {"descant", "module"}


@pytest.mark.parametrize("names", RELEASED, ids=lambda names: names[0])
def test_every_released_name_still_imports(names):
    if names[0] in ("descant.live", "descant.live.graph"):
        pytest.importorskip("pyo")
        names = [name for name in names if name != "M"]
    module = importlib.import_module(names[0])
    assert [name for name in names[1:] if not hasattr(module, name)] == []


def test_an_old_name_is_the_same_thing_as_its_new_one(singing):
    assert descant.Verdict is descant.PracticeResult is descant.practice.Verdict
    assert descant.Into is descant.OutputFolder
    clip = descant.Take(singing, 44100).copy(0)
    assert clip.reel is clip.audio
    assert isinstance(clip.reel, importlib.import_module("descant.editing.reel").Reel)
    assert not hasattr(descant.studio.practising, "Verdicts")


def test_format_leaves_formant_its_short_forms(command):
    command("shift in.wav out.wav --semitones 2 --form 1", check=True)
