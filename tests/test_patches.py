"""The library as Pd users get it."""

import re
import subprocess
import sys

import pytest

import descant
import sounds as s
from descant import pd
from sounds import LIBRARY, ROOT

HELP = sorted((ROOT / "patches").glob("*-help.pd"))
EXAMPLES = [ROOT / "patches/backing-vocals.pd"]
AUDIBLE = [path for path in HELP + EXAMPLES if "demo/speakers~" in path.read_text()]


def test_every_object_has_a_help_patch():
    sources = [*(ROOT / "externals/pd").glob("*.c"), *(ROOT / "patches").glob("*.pd")]
    objects = {path.stem for path in sources if path not in HELP + EXAMPLES} - {"descant-meta"}
    assert {f"{name}-help" for name in objects} == {path.stem for path in HELP}


@pytest.mark.parametrize("module", list(descant.MODULES.values()))
def test_the_help_lists_every_parameter(module):
    words = (ROOT / f"patches/{module.pd_name}-help.pd").read_text().replace(",", " ").split()
    assert set(module.parameters) <= set(words)


@pytest.mark.parametrize("path", HELP + EXAMPLES, ids=lambda path: path.stem)
def test_a_help_patch_opens_without_errors(path):
    assert pd.run_patch(LIBRARY / path.name).errors == []


@pytest.mark.parametrize("module", list(descant.MODULES.values()))
def test_the_messages_in_a_help_patch_are_understood(play, module):
    text = (ROOT / f"patches/{module.pd_name}-help.pd").read_text()
    boxes = re.findall(r"#X msg \d+ \d+ ([a-z].*?)(?:, f \d+)?;$", text, re.MULTILINE)
    messages = [box.replace("\\,", ",").replace("\\$1", "0.5") for box in boxes]
    messages = [message for message in messages if not message.startswith("curve")]
    assert messages
    assert play(module.pd_name, outlets="", messages=messages).errors == []


@pytest.mark.parametrize("path", AUDIBLE, ids=lambda path: path.stem)
def test_a_help_patch_sings(tmp_path, path):
    # A dac~ inside an abstraction cannot be recorded, so a bare one takes the speakers' place.
    (tmp_path / path.name).write_text(path.read_text().replace("demo/speakers~", "dac~"))
    result = pd.run_patch(
        tmp_path / path.name,
        messages=["; descant-demo-singer 1", "; descant-demo-guitar 1"],
        seconds=2,
        path=[LIBRARY],
    )
    assert 0.01 < s.rms(result.signals[0]) < 0.4
    assert abs(result.signals[0]).max() < 1


def test_the_installed_library_works_by_its_prefix(tmp_path):
    folder = tmp_path / "Pd externäls"
    subprocess.run(["make", "-o", "library", "install", f"PREFIX={folder}"], cwd=ROOT, check=True)
    result = pd.run("descant/harmonizer~", s.tone(392), outlets="--m", path=[folder])
    assert (result.sent("chord"), result.errors) == ([(62, 65, 67, 71)], [])


@pytest.mark.skipif(sys.platform != "linux", reason="reads ELF files")
def test_the_externals_need_only_libc_and_libm():
    for binary in LIBRARY.glob("*.pd_linux"):
        dynamic = subprocess.run(["readelf", "-d", binary], capture_output=True, text=True).stdout
        needed = set(re.findall(r"NEEDED.*\[(lib\w+)\.", dynamic))
        assert {"libc"} <= needed <= {"libc", "libm"}, binary.name
