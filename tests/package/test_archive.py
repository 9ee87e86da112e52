"""The library as it comes out of an archive, in a real Pd. See machines.py."""

import contextlib
import hashlib
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest

import machines
import sounds as s
from descant import pd
from descant.pd.patchtext import Canvas, write_atoms
from descant.pd.process import errors_in, run_pd
from sounds import BUILD, LIBRARY, ROOT

# isort: split
from packager import archive, contents, pd_headers

pytestmark = pytest.mark.skipif(not machines.NATIVE, reason="no archive is made for this platform")

PATCHES = sorted(path.relative_to(ROOT / "patches") for path in ROOT.glob("patches/**/*.pd"))
# A platform, Pd's float size and, where it is not one from tools/other-pds.sh, `installed`.
PDS = ["Linux-amd64-32-installed"] + [
    f"{platform}-{size}"
    for platform in ("Linux-amd64", "Linux-arm64", "Windows-amd64")
    for size in (32, 64)
]
G4 = s.tone(s.hz_of(67), 0.6)


def unpack(dek, folder):
    with zipfile.ZipFile(dek) as packed:
        packed.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def dek(tmp_path_factory):
    return archive.write(LIBRARY, machines.NATIVE, tmp_path_factory.mktemp("dist"), [32])


@pytest.fixture(scope="module", params=machines.chosen(PDS) if machines.CROSS else ["native"])
def externals(request, tmp_path_factory):
    """A folder with an unpacked archive in it. While it lasts, Pd is the one that it is for."""
    folder = tmp_path_factory.mktemp("unpacked") / "Pd externäls d'été"
    if request.param == "native":
        yield unpack(request.getfixturevalue("dek"), folder)
        return
    system, cpu, size, *installed = request.param.split("-")
    platform = machines.PLATFORMS[f"{system}-{cpu}"]
    with contextlib.ExitStack() as stack:
        if not installed:
            patch = stack.enter_context(pytest.MonkeyPatch.context())
            patch.setenv("PD", str(BUILD / "pds" / request.param))
        if system == "Windows":
            # There, Pd 0.53 itself can load no external from a path with accents.
            folder = folder.with_name("Pd externals")
            stack.enter_context(machines.wine(tmp_path_factory.mktemp("wine")))
        unpack(ROOT / "dist" / archive.name_for(platform), folder)
        if (system, size) == ("Windows", "64"):
            # Pd 0.53 can be built in double precision, but knows only the older suffixes.
            for name in contents.externals():
                stem = folder / "descant" / name
                Path(f"{stem}{platform.suffix(64)}").replace(f"{stem}{platform.suffix(32)}")
        yield folder


def searching(folder, scratch):
    """Options that add a folder to Pd's path as deken does. `declare` ignores the flag -path."""
    canvas = Canvas()
    message = f"; pd add-to-path {write_atoms([f'+{folder}'])} 0"
    canvas.add(message, canvas.add("loadbang"), kind="msg")
    (scratch / "preferences.pd").write_text(canvas.text(), "utf-8")
    return ["-open", str(scratch / "preferences.pd")]


def is_an_abstraction(patch):
    box = re.compile(rf"#X obj .*[ /]{re.escape(patch.stem)}[ ,;]")
    return any(box.search((ROOT / "patches" / other).read_text("utf-8")) for other in PATCHES)


@pytest.mark.parametrize("patch", PATCHES, ids=str)
def test_every_patch_opens_where_it_lies(externals, tmp_path, patch):
    library = externals / "descant"
    stop = Canvas()
    stop.add("; pd quit", stop.add("delay 50", stop.add("loadbang")), kind="msg")
    (tmp_path / "stop.pd").write_text(stop.text())
    # An abstraction has the search path of the patch that holds it. Any other has only its own.
    path = ["-path", str(library)] if patch.parent.name and is_an_abstraction(patch) else []
    opening = ["-open", str(library / patch), "-open", "stop.pd", "-send", "pd dsp 1"]
    console = run_pd(["-verbose", *path, *opening], tmp_path, 120)
    assert errors_in(console) == []
    assert "can't open" not in console


def test_an_external_works_by_its_prefix(externals):
    result = pd.run("descant/pitchdetect~", G4, outlets="~--m", path=[externals])
    assert np.abs(s.cents(s.during(result.signals[0], 0.2, 0.6), s.hz_of(67))).max() < 2
    assert ([note for note, _ in result.sent("note")], result.errors) == ([67], [])


def test_the_harmonizer_works_by_its_prefix(externals):
    result = pd.run("descant/harmonizer~ -dry 0", G4, outlets="~~m", path=[externals])
    assert (result.sent("chord"), result.errors) == ([(62, 65, 67, 71)], [])
    for note in (62, 65, 67, 71):
        assert abs(s.cents_off(s.during(sum(result.signals), 0.3, 0.6), note)) < 5


@pytest.mark.parametrize("shifter", ["dlshift~", "psolashift~", "pvshift~", "harmshift~"])
def test_the_library_can_be_declared(externals, tmp_path, shifter):
    (tmp_path / "mine.pd").write_text(
        "#N canvas 0 0 99 99 12;\n#X declare -path descant;\n#X obj 0 0 declare -path descant;\n"
        f"#X obj 0 30 adc~ 1;\n#X obj 0 60 {shifter} -5;\n#X obj 0 90 dac~ 1;\n"
        "#X connect 1 0 2 0;\n#X connect 2 0 3 0;\n"
    )
    result = pd.run_patch(tmp_path / "mine.pd", G4, options=searching(externals, tmp_path))
    assert result.errors == []
    assert abs(s.cents_off(s.during(result.signals[0], 0.3, 0.6), 62)) < 5


def test_without_a_prefix_or_a_declare_nothing_is_found(externals):
    with pytest.raises(pd.PdError, match="could not be created"):
        pd.run("pitchdetect~", path=[externals])


@pytest.mark.parametrize("name", ["just.scl", "très juste.scl"])
def test_a_file_is_read_from_the_librarys_tables(externals, name):
    tables = externals / "descant/tables"
    (tables / name).write_bytes((tables / "just.scl").read_bytes())
    messages = [(0, ["read", name]), "frequency 60", "frequency 62"]
    result = pd.run("descant/pitchcorrect~", outlets="--m", messages=messages, path=[externals])
    root, third = (atoms[-1] for atoms in result.sent("frequency"))
    assert (third / root, result.errors) == (pytest.approx(5 / 4, abs=1e-4), [])


def test_presets_are_saved_over_an_older_file(externals, tmp_path):
    file = tmp_path / "présets.txt"
    file.write_text("descant-presets 1\npreset 40 Old\nend\n")
    messages = ["read descant-presets.txt", "store 9 Mine", (0, ["write", file])]
    box = "descant/descant_presets descant-live"
    assert pd.run(box, outlets="", messages=messages, path=[externals]).errors == []
    assert {"preset 9 Mine", "preset 40 Old"} <= set(file.read_text().splitlines())
    assert list(tmp_path.iterdir()) == [file]


def test_the_archive_is_in_dekens_format(dek):
    tag = re.escape(f"({machines.NATIVE.name}-32)")
    assert re.fullmatch(rf"descant\[v\d+\.\d+\.\d+\]{tag}\(Sources\)\.dek", dek.name)
    assert Path(f"{dek}.sha256").read_text() == hashlib.sha256(dek.read_bytes()).hexdigest()
    with zipfile.ZipFile(dek) as packed:
        assert {name.split("/")[0] for name in packed.namelist()} == {"descant"}
        meta = packed.read("descant/descant-meta.pd").decode()
    assert f" VERSION {contents.version()}," in meta


def test_the_object_list_describes_externals_and_abstractions(dek):
    lines = Path(f"{dek}.txt").read_text("utf-8").splitlines()
    objects = dict(line.split("\t") for line in lines)
    assert {*contents.externals(), "harmonizer~", "inoctave"} <= set(objects)
    assert all(len(text.split()) > 2 and "\\" not in text for text in objects.values())
    assert objects["harmonizer~"].lower() == "sing one line, hear four voices"


def test_the_same_files_give_the_same_archive(dek, tmp_path):
    assert archive.write(LIBRARY, machines.NATIVE, tmp_path, [32]).read_bytes() == dek.read_bytes()


@pytest.mark.skipif(bool(machines.CROSS), reason="needs the Pd of this machine")
def test_the_sources_in_the_archive_build(dek, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    sources = unpack(dek, tmp_path / "Pd externäls") / "descant/src"
    # Without optimisation this takes a few seconds.
    settings = ["-DCMAKE_BUILD_TYPE=None", f"-DPD_INCLUDE_DIR={pd_headers()}"]
    for arguments in (["-S", ".", "-B", "build", *settings], ["--build", "build", "-j", "2"]):
        subprocess.run(["cmake", *arguments], cwd=sources, check=True)
    result = pd.run("descant/harmonizer~", G4, outlets="--m", path=[sources / "build"])
    assert (result.sent("chord"), result.errors) == ([(62, 65, 67, 71)], [])
