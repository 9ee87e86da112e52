"""externals/host under ThreadSanitizer. hammer.c says what its three threads do."""

import subprocess
import sys

import pytest

import machines
from sounds import BUILD, ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs ThreadSanitizer")


def hammer(*arguments):
    command = [*machines.steady_addresses(), BUILD / "threads/tests/hammer", *arguments]
    done = subprocess.run(command, cwd=ROOT / "patches/tables", capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_no_message_or_event_is_lost_or_reordered():
    assert hammer() == ["50000", "50000"]


@pytest.mark.parametrize(
    "arguments",
    [
        "harmonizer~ jazz.txt mode auto key G engine pv engine psola chord Am7",
        "harmonizer~ chords.txt mode minor mode blues",
        "pitchcorrect~ just.scl key D",
        "descant_melody~ practice-tune.txt",
    ],
)
def test_the_audio_thread_takes_messages_without_allocating_waiting_or_formatting(
    arguments,
):
    assert hammer(*arguments.split())[2:] == []


def pester(*arguments):
    return subprocess.check_output([BUILD / "tests/pester", *arguments], text=True).split()


def test_no_message_formats_text_unless_its_error_is_asked_for():
    taken, refused, *offence = pester()
    assert min(int(taken), int(refused)) > 1000
    assert offence == []
    assert "snprintf" in pester("errors")[2]
