"""One guard stands before every file that Python writes."""

import ast
import os
import shutil
from pathlib import Path

import pytest
import soundfile

import descant
import sounds as s
from descant import DescantError
from descant.editing.session import EditorSession
from descant.studio.demo import write_demo
from sounds import RATE, ROOT

PACKAGE = ROOT / "pylib/descant"
RIGS = ("pd/rig.py", "pd/probe.py", "pd/runner.py")
WRITERS = {
    "harmonize": (".wav", lambda out: descant.harmonize_file("in.wav", out)),
    "shift": (".wav", lambda out: descant.shift_file("in.wav", out, 2)),
    "correct": (".wav", lambda out: descant.correct_file("in.wav", out)),
    "stretch": (".wav", lambda out: descant.stretch_file("in.wav", out, 2)),
    "edit": (".wav", lambda out: descant.edit_file("in.wav", "edits.txt", out)),
    "save": (".wav", lambda out: descant.Take("in.wav").save(out)),
    "save_edits": (
        ".txt",
        lambda out: descant.Take("in.wav").insert(0, s.sine(99)).save_edits(out),
    ),
    "take_plot": (".png", lambda out: descant.Take("in.wav").plot(out)),
    "plot": (".png", lambda out: descant.plot_file("in.wav", out)),
    "practice": (".png", lambda out: descant.score_take("in.wav", "in.wav", plot=out)),
    "parts": (".mid", lambda out: descant.harmonize_file("in.wav", "old.wav", parts=out)),
    "sheet": (".xml", lambda out: descant.harmonize_file("in.wav", "old.wav", sheet=out)),
    "transcribe": (".mid", lambda out: descant.transcribe_file("in.wav", out)),
    "learn": (".txt", lambda out: descant.learn_style(".", out)),
    "editor": (".txt", lambda out: EditorSession("in.wav", out)),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    soundfile.write("in.wav", s.tone(392, 0.4), RATE)
    soundfile.write("old.wav", s.tone(200, 0.1), RATE)
    Path("edits.txt").write_text("descant edits 2\n")


def refused(write, cause):
    def files():
        return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}

    before = files()
    with pytest.raises(DescantError, match=cause):
        write()
    assert files() == before


@pytest.mark.parametrize("writer", WRITERS)
def test_every_writer_refuses_what_would_lose_a_file(writer):
    ending, write = WRITERS[writer]
    cause = "is the input" if writer != "learn" else "replace a recording"
    Path(f"soft{ending}").symlink_to("in.wav")
    os.link("in.wav", f"hard{ending}")
    for name in ("soft", "hard", "nope/../soft", "nope/../hard"):
        refused(lambda name=name: write(name + ending), cause)
    Path(f"locked{ending}").touch(0o444)
    refused(lambda: write(f"locked{ending}"), "it is read-only")
    Path("shut").mkdir(0o555)
    refused(lambda: write(f"shut/new/out{ending}"), "its folder is read-only")
    if ending != ".wav":
        shutil.copy("old.wav", f"sound{ending}")
        refused(lambda: write(f"sound{ending}"), "replace a recording")
    if ending == ".txt":
        soundfile.write("old.mp3", s.tone(200), RATE)
        refused(lambda: write("old.mp3"), "not text|a recording")


def test_a_take_keeps_what_it_inserted_wherever_the_program_goes(monkeypatch):
    take = descant.Take("in.wav").insert(0, "old.wav")
    joined = descant.Take(s.tone(300), RATE).insert(0, take)
    Path("below").mkdir()
    monkeypatch.chdir("below")
    for each in (take, joined):
        for name in ("../old.wav", "../in.wav"):
            refused(lambda each=each, name=name: each.save(name), "is the input")


def test_nothing_is_replaced_if_a_later_output_fails(monkeypatch):
    Path("shut").mkdir(0o555)
    refused(lambda: descant.harmonize_file("in.wav", "old.wav", stems="shut"), "read-only")
    Path("parts.mid").symlink_to("sheet.xml")
    both = {"parts": "parts.mid", "sheet": "sheet.xml"}
    refused(lambda: descant.harmonize_file("in.wav", "old.wav", **both), "the same file")


def test_the_demo_replaces_only_a_demo():
    shutil.copy("old.wav", "solo.wav")
    refused(lambda: write_demo("."), "choose another folder")


def test_a_folders_output_is_never_another_of_its_inputs(command):
    Path("out").mkdir()
    Path("out/in.wav").symlink_to("../old.wav")
    assert "is the input" in command("shift . out --semitones 1").stderr


def writes_a_file(call):
    name = ast.unparse(call.func)
    last = name.rpartition(".")[2]
    words = [ast.unparse(each) for each in (*call.args, *(k.value for k in call.keywords))]
    if last in ("open", "SoundFile", "ZipFile"):
        modes = [word.strip("'") for word in words if set(word) <= set("'rwaxbt+")]
        return any(set(mode) & set("wax+") for mode in modes) or "O_WRONLY" in str(words)
    movers = "write_text write_bytes touch rename unlink savefig tofile savetxt savez export_to"
    return (
        last in movers.split()
        or name in ("soundfile.write", "np.save", "os.replace", "os.remove")
        or (last == "replace" and len(words) == 1 and "dataclasses" not in name)
        or (name.startswith("shutil.") and last != "which")
        or (last == "save" and "take" not in name.lower())
    )


def test_no_other_code_writes_a_file():
    found = {
        f"{path.relative_to(PACKAGE).as_posix()} {function.name}"
        for path in PACKAGE.rglob("*.py")
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(function, ast.FunctionDef) and path.name != "outputs.py"
        for call in ast.walk(function)
        if isinstance(call, ast.Call) and writes_a_file(call)
    }
    # Each writes into the guard's scratch file, to memory, to a pipe, to nowhere or to a temporary
    # folder.
    assert {each for each in found if not each.startswith(RIGS)} == {
        "io/encoding.py _encode",
        "io/encoding.py _prepend",
        "io/markers.py append_markers",
        "cli/__init__.py main",
        "cli/pipes.py _spool",
        "cli/pipes.py piped",
        "live/devices.py hushed",
        "pd/checks/showing.py write_patch",
        "pd/checks/trial.py load",
        "pd/stored.py store_sound",
        "studio/harmonizing.py _write_what_sounds",
        "views/engraving.py as_pdf",
        "views/plot.py save_figure",
        "views/sequence.py midi_file",
    }
