"""A Pd with its windows, on a virtual screen, and a mouse and keyboard to use it with."""

import contextlib
import os
import subprocess
import time

import patchfile
from descant.pd.process import errors_in, find_pd
from panels import listener, states

PATIENCE_SECONDS = 30


def until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


@contextlib.contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def pulseaudio(folder, *modules):
    """A server of our own, with a silent output. Gives the environment in which it is found."""
    own = {
        **os.environ,
        "HOME": str(folder),
        "XDG_RUNTIME_DIR": str(folder),
        "PULSE_SERVER": f"unix:{folder}/s",
    }
    protocol = f"module-native-protocol-unix socket={folder}/s auth-anonymous=1"
    command = ["pulseaudio", "-n", "--exit-idle-time=-1"]
    command += [f"--load={module}" for module in ("module-null-sink", *modules, protocol)]
    with running(command, env=own, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
        until((folder / "s").exists)
        yield own


class Screen:
    def __init__(self, patch, pd, log, environment):
        self.pd, self._log, self._environment = pd, log, environment
        self._windows = patchfile.read(patch)
        self._main = self._windows[-1]
        self._window = self.window(patch.name)

    def xdotool(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self._environment, capture_output=True, text=True).stdout

    def window(self, title):
        return until(lambda: self.xdotool("search", "--onlyvisible", "--name", title).split())[-1]

    @property
    def states(self):
        return states(self._log.read_text())

    @property
    def errors(self):
        return errors_in(self._log.read_text())

    def click(self, *words, across=0.5, down=0.5):
        """Click the box that has all these words, at a fraction of its width and height."""
        [box] = (box for box in self._main.boxes if set(words) <= set(box.words))
        geometry = self.xdotool("getwindowgeometry", "--shell", self._window)
        menu = int(geometry.split("HEIGHT=")[1].split()[0]) - self._main.height
        x, y = box.x + round(across * box.width), menu + box.y + round(down * box.height)
        self.xdotool("windowraise", self._window, "mousemove", "--window", self._window, x, y)
        self.xdotool("click", 1)

    def turn_to(self, page):
        self.click("page", page)
        [self._main] = (window for window in self._windows if window.name == page)
        self._window = self.window(f"^{page}")
        time.sleep(0.5)

    def answer(self, title, file):
        """Type a file's name into a dialog."""
        dialog = self.window(title)
        self.xdotool("mousemove", "--window", dialog, 5, 5, "windowfocus", "--sync", dialog)
        time.sleep(0.5)
        self.xdotool("type", file)
        self.xdotool("key", "Return")


@contextlib.contextmanager
def opened(patch, name, folder, *options):
    """`name` is the patch's receiver. Pd runs in real time, with no sound card."""
    (folder / "listener.pd").write_text(listener(name))
    log = folder / "console.txt"
    server = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x720x24"]
    with running(server, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as xvfb:
        display = f":{xvfb.stdout.readline().strip()}"
        environment = {
            **os.environ,
            "DISPLAY": display,
            "HOME": str(folder),
            "DESCANT_HOME": str(folder),
        }
        command = [find_pd(), "-noprefs", "-noaudio", "-nomidi", "-nrt", "-stderr", *options]
        command += ["-open", folder / "listener.pd", "-open", patch]
        with log.open("w") as stream, running(command, env=environment, stderr=stream) as pd:
            yield Screen(patch, pd, log, environment)
