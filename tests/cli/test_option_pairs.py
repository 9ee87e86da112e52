"""Any two options of `descant harmonize` work together, or are refused in one line.

The options are read from the command's parser and the table, so a new one is tried by itself.
"""

import itertools
from pathlib import Path

import pytest
import soundfile

import descant
import sounds as s
from commands import attempt, sung, write_tune
from descant.cli.parser import ShortParser
from descant.cli.rendering import define_harmonize
from pieces import write_cues, write_piece

RATE = 8000
# Those that are not rows of the table, and values that a row's range does not show.
NAMED = {
    "--beats": ["6/8"],
    "--channel": ["left"],
    "--chords": ["'| C | G |'", "chords.lab"],
    "--cues": ["cues.txt"],
    "--follow": ["guitar.wav"],
    "--format": ["flac"],
    "--jobs": ["1"],
    "--key": ["auto", "Am"],
    "--max": ["800"],
    "--midi": ["keys.mid"],
    "--min": ["100"],
    "--mode": ["intelli-min", "chord", "scale", "midi", "auto"],
    "--parts": ["parts.mid"],
    "--preset": ["duet", "5"],
    "--presets": [s.ROOT / "tests/released/presets-1.txt"],
    "--range": ["48 72"],
    "--score": ["tune.mid"],
    "--sheet": ["sheet.musicxml"],
    "--sound-track": ["1"],
    "--steps": ["3 - -6"],
    "--stems": ["stems"],
    "--style": ["jazz", s.ROOT / "tests/released/style-2.txt"],
    "--table": [s.ROOT / "patches/tables/chords.txt"],
    "--tempo": ["90"],
    "--track": ["1"],
    "--voices": ["1", "2"],
}


def options():
    parser = ShortParser()
    define_harmonize(parser)
    names = (action.option_strings[0] for action in parser._actions if action.option_strings)
    return [name for name in names if name not in ("-h", "--help-all")]


def row_of(option):
    return descant.Harmonizer._row(option[2:].replace("-", "_"))


def values_of(option):
    if option in NAMED:
        return NAMED[option]
    row = row_of(option)
    return [[choice for choice in row.choices if choice != row.default][-1]] if row.choices else []


def numbers(share):
    """Every option that is only a number, that far up its range. This tries each pair of them."""
    words = []
    for option in (option for option in options() if not values_of(option)):
        row = row_of(option)
        value = row.minimum + share * (row.maximum - row.minimum)
        words.append(f"{option}={round(value) if isinstance(row.default, int) else value:g}")
    return " ".join(words)


CHOICES = {option: [f"{option} {value}" for value in values_of(option)] for option in options()}
CHOICES = {option: lines for option, lines in CHOICES.items() if lines}
CHOICES["numbers"] = [numbers(0.05), numbers(0.6)]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    soundfile.write("in.wav", sung((60, 64), 0.2, RATE), RATE)
    soundfile.write("guitar.wav", s.guitar_chord(0, seconds=0.5), s.RATE)
    write_tune("keys.mid", [(55, 1)])
    write_piece(Path("tune.mid"), lead=[(60, 0.4), (64, 0.4)], voices=[[(55, 0.8)]])
    write_cues(Path("cues.txt"), "1 1 wet 0.5")
    Path("chords.lab").write_text("0 0.5 Am\n")


def works(line):
    Path("out.wav").unlink(missing_ok=True)
    done = attempt(f"harmonize in.wav out.wav {line}")
    assert all(text.startswith("descant: ") for text in done.err.splitlines()), line
    if done.status:
        assert done.err, line
        assert (done.status, done.out, Path("out.wav").exists()) == (1, "", False), line
    else:
        sound = soundfile.read("out.wav")[0]
        assert sound.shape[0] >= soundfile.info("in.wav").frames, line
        assert sound.shape[1] == 2, line
    return done.status == 0


@pytest.mark.parametrize("first", CHOICES)
def test_every_pair_works_or_is_refused(first):
    later = list(CHOICES.values())[list(CHOICES).index(first) + 1 :]
    for ours, theirs in itertools.product(CHOICES[first], itertools.chain([""], *later)):
        works(f"{ours} {theirs}")


def test_the_options_are_accepted_alone():
    """Otherwise their pairs would pass by being refused."""
    refused = [line for lines in CHOICES.values() for line in lines if not works(line)]
    assert refused == [
        "--format flac",
        "--track 1",
        "--cues cues.txt",
        "--mode chord",
        "--mode midi",
    ]
