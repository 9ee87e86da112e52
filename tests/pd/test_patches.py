"""The library as Pd users get it."""

import re
import subprocess
import sys

import pytest

import descant
import patchfile
import sounds as s
from classes import BY_NAME, EXTERNALS, actions
from descant import pd
from sounds import LIBRARY, ROOT

PATCHES = sorted(patchfile.PATCHES.rglob("*.pd"))
HELP = [path for path in PATCHES if path.stem.endswith("-help")]
AUDIBLE = [path for path in PATCHES if re.search("singer~|guitar~", path.read_text())]
AUDIBLE = [path for path in AUDIBLE if "demo/speakers~" in path.read_text()]
OBJECTS = set(EXTERNALS)
OBJECTS |= {path.stem for path in PATCHES if "descant_params " + path.stem in path.read_text()}
OBJECTS = (OBJECTS | {"harmonizer-patch~"}) - {"descant-live"}


def test_every_object_has_a_help_patch():
    assert {f"{name}-help" for name in OBJECTS} == {path.stem for path in HELP}


@pytest.mark.parametrize("name", sorted(OBJECTS))
def test_the_help_lists_inlets_outlets_arguments_and_every_parameter_and_message(name):
    windows = patchfile.read(patchfile.PATCHES / f"{name}-help.pd")
    [reference] = (window for window in windows if window.name == "reference")
    headings = {box.words[6] for box in reference.boxes if box.words[0] == "cnv"}
    assert {"INLETS", "OUTLETS", "ARGUMENTS", "MESSAGES"} <= headings
    if cls := BY_NAME.get(name):
        listed = {word for box in reference.boxes if box.x < 100 for word in box.words}
        assert {*cls.parameters, *dict(actions(cls))} <= listed


@pytest.mark.parametrize("path", PATCHES, ids=lambda path: path.stem)
def test_no_box_overlaps_another_or_leaves_its_window(path):
    for window in patchfile.read(path):
        assert (window.overlapping(), window.outside()) == ([], []), window.name


def test_the_check_for_overlaps_finds_one(tmp_path):
    boxes = ["obj 20 20 osc~ 440", "msg 70 35 bang", "obj 20 60 demo/singer~", "text 180 99 no"]
    records = "".join(f"#X {box};\n" for box in [*boxes, "obj 200 20 print"])
    (tmp_path / "bad.pd").write_text(f"#N canvas 0 0 220 200 12;\n{records}")
    [window] = patchfile.read(tmp_path / "bad.pd")
    pairs = [(a.words[0], b.words[0]) for a, b in window.overlapping()]
    assert pairs == [("osc~", "bang"), ("demo/singer~", "no")]
    assert [box.words for box in window.outside()] == [["print"]]


@pytest.mark.parametrize("path", PATCHES, ids=lambda path: path.stem)
def test_a_patch_opens_and_runs_without_errors(path):
    file = LIBRARY / path.relative_to(patchfile.PATCHES)
    assert pd.run("float", outlets="", options=["-open", file]).errors == []


@pytest.mark.parametrize("path", PATCHES, ids=lambda path: path.stem)
def test_a_copy_opens_in_a_folder_of_the_users_own(tmp_path, monkeypatch, path):
    for folder in (tmp_path / ".local/lib/pd/extra", tmp_path / "Library/Pd"):
        folder.mkdir(parents=True)
        (folder / "descant").symlink_to(LIBRARY)
    monkeypatch.setenv("HOME", str(tmp_path))
    copy = tmp_path / f"my-{path.name}"
    copy.write_text(path.read_text())
    assert pd.run("float", outlets="", options=["-open", copy]).errors == []


@pytest.mark.parametrize("path", HELP, ids=lambda path: path.stem)
def test_a_help_patch_can_be_played_over_the_whole_of_each_slider(play, path):
    name = path.stem.removesuffix("-help")
    boxes = patchfile.read(path)[-1].boxes
    dials = [box.words[3:6] for box in boxes if box.words[0] == "panel/dial"]
    messages = [f"{control} {end}" for control, *ends in dials for end in ends]
    assert not dials or play(name, outlets="", messages=messages).errors == []
    playable = name.endswith("~") and name not in ("descant_melody~", "descant_score~")
    assert not playable or dials or any(box.words[0] == "hsl" for box in boxes)


def test_the_overview_links_everything():
    boxes = patchfile.read(patchfile.PATCHES / "descant-overview.pd")[-1].boxes
    linked = {box.words[2] if box.words[0] == "panel/link" else box.words[0] for box in boxes}
    shown = [*patchfile.PATCHES.glob("*.pd"), *patchfile.PATCHES.glob("examples/*.pd")]
    names = {path.stem.removesuffix("-help") for path in shown}
    assert names - linked == {"descant-overview", "descant-meta"}


@pytest.mark.parametrize("module", list(descant.MODULES.values()))
def test_the_messages_in_a_help_patch_are_understood(play, module):
    source = (ROOT / f"patches/{module.pd_name}-help.pd").read_text()
    boxes = re.findall(r"#X msg \d+ \d+ ([a-z].*?)(?:, f \d+)?;$", source, re.MULTILINE)
    messages = [box.replace("\\,", ",").replace("\\$1", "0.5") for box in boxes]
    messages = [message for message in messages if not message.startswith("curve")]
    assert messages
    # A cue's receiver is in the help patch, and not here.
    errors = play(module.pd_name, outlets="", messages=messages).errors
    assert [error for error in errors if "no such receiver" not in error] == []


@pytest.mark.parametrize("path", AUDIBLE, ids=lambda path: path.stem)
def test_a_help_patch_sings(tmp_path, path):
    # A dac~ inside an abstraction cannot be recorded, so a bare one takes the speakers' place.
    (tmp_path / path.name).write_text(path.read_text().replace("demo/speakers~", "dac~"))
    result = pd.run_patch(
        tmp_path / path.name,
        messages=["; descant-demo-singer 1", "; descant-demo-guitar 1"],
        seconds=2,
        path=[LIBRARY, LIBRARY / "examples"],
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
