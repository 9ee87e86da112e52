"""Every text format of the core gives the same result however its file was saved."""

import re

import pytest

import descant
from sounds import ROOT


def read_chords(file, play):
    table = descant.ChordTable(mode="intelli-min")
    table.read(file)
    return [table.chord(degree) for first in range(12) for degree in (first, *range(12))]


def read_style(file, play):
    leader = descant.VoiceLead(source="auto")
    leader.read(file)
    return [leader.lead(pitch) for pitch in (60, 62, 64, 65, 67, 71, 72, 69, 67)]


def read_scala(file, play):
    corrector = descant.PitchCorrect()
    corrector.read(file)
    return [corrector.frequency(key) for key in range(50, 75)]


def read_notes(file, play):
    melody = descant.Melody()
    melody.read(file)
    return melody.notes


def read_presets(file, play):
    messages = [(0, ["read", file]), *(f"preset {number}" for number in range(1, 9))]
    result = play("descant_presets descant-live", outlets="m", messages=messages)
    if result.errors:
        raise descant.DescantError(result.errors[0])
    return [message.atoms for message in result.messages]


# None of these is the table that a module starts with. A comment gives the accents a place.
FORMATS = {
    "chords": ("patches/examples/my-chords.txt", read_chords, ""),
    "transitions": ("patches/tables/intelli-maj.txt", read_chords, ""),
    "style": ("tests/fuzz/style/sparse.txt", read_style, ""),
    "scl": ("patches/tables/just.scl", read_scala, "! Größe\n"),
    "kbm": ("tests/fuzz/kbm/white-keys.kbm", read_scala, "! Größe\n"),
    "notes": ("patches/tables/practice-tune.txt", read_notes, "# Größe\n"),
    "presets": ("patches/tables/descant-presets.txt", read_presets, "# Größe\n"),
}

FORMS = {
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 LE, unmarked": lambda text: text.encode("utf-16-le"),
    "UTF-16 BE, unmarked": lambda text: text.encode("utf-16-be"),
    "UTF-16 BE": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "Latin-1": lambda text: text.replace(" ", "\N{NO-BREAK SPACE}").encode("latin-1"),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "no last semicolon": lambda text: text.rstrip(";\n").encode(),
    "upper case": lambda text: text.upper().encode(),
    "lower case": lambda text: text.lower().encode(),
}


def result_of(tmp_path, play, name, data, stem="mine"):
    source, reader, _ = FORMATS[name]
    file = tmp_path / f"{stem}{(ROOT / source).suffix}"
    file.write_bytes(data)
    return reader(file, play)


def text_of(name):
    source, _, comment = FORMATS[name]
    return comment + (ROOT / source).read_text()


@pytest.mark.parametrize("name", FORMATS)
def test_every_form_gives_the_same_result(tmp_path, play, name):
    wanted = result_of(tmp_path, play, name, text_of(name).encode())
    assert len(set(wanted)) > 3
    for form, save in FORMS.items():
        assert result_of(tmp_path, play, name, save(text_of(name))) == wanted, form


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("form", ["CR", "CRLF", "UTF-16"])
def test_a_decimal_comma_is_refused_with_its_file_and_line(tmp_path, play, name, form):
    lines = text_of(name).splitlines()
    place = max(k for k, line in enumerate(lines) if re.search(r"\d;?$", line))
    lines[place] = re.sub(r"(\d)(;?)$", r"\1,5\2", lines[place])
    with pytest.raises(descant.DescantError, match=rf"mïne\.\w+, line {place + 1}: "):
        result_of(tmp_path, play, name, FORMS[form]("\n".join(lines)), "mïne")


@pytest.mark.parametrize("name", FORMATS)
def test_a_huge_file_is_refused_unread(tmp_path, play, name):
    file = tmp_path / "huge.scl"
    with file.open("wb") as stream:
        stream.truncate(2**36)
    with pytest.raises(descant.DescantError, match=r"huge\.scl: larger than the limit of 1048576"):
        FORMATS[name][1](file, play)


@pytest.mark.parametrize("codec", ["utf-8", "utf-16", "latin-1"])
def test_a_presets_name_keeps_its_letters(tmp_path, play, codec):
    name = "Größe" if codec == "latin-1" else "Größe 合唱 🎤"
    (tmp_path / "bank.txt").write_bytes(f"descant-presets 1\npreset 1 {name}\nend".encode(codec))
    messages = [(0, ["read", tmp_path / "bank.txt"]), (0, ["write", tmp_path / "bank.txt"])]
    assert play("descant_presets descant-live", outlets="", messages=messages).errors == []
    assert name in (tmp_path / "bank.txt").read_text(encoding="utf-8")
