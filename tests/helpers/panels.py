"""Playing the library's panels by message, and reading what they show."""

from descant import pd
from descant.pd.patchtext import read_atoms, write_atoms
from sounds import LIBRARY


def listener(name):
    """A patch that prints all that a panel reports, with the word `state` in front."""
    boxes = f"#X obj 0 0 r {name}-state;\n#X obj 0 30 print state;\n"
    return f"#N canvas 0 0 200 100 12;\n{boxes}#X connect 0 0 1 0;\n"


def states(console):
    lines = [line for line in console.splitlines() if line.startswith("state: ")]
    return [tuple(read_atoms(line)[1:]) for line in lines]


class Panel:
    """Messages are text or atoms, at time 0 or as `(seconds, message)`."""

    def __init__(self, file, name, folder):
        self.file, self.name, self.listener = LIBRARY / file, name, folder / "listener.pd"
        self.listener.write_text(listener(name))

    def __call__(self, *inputs, messages=(), **options):
        timed = [entry if isinstance(entry, tuple) else (0, entry) for entry in messages]
        texts = [(time, m if isinstance(m, str) else write_atoms(m)) for time, m in timed]
        return pd.run_patch(
            self.file,
            *inputs,
            messages=[(time, m if m[0] == ";" else f"; {self.name} {m}") for time, m in texts],
            options=["-open", str(self.listener)],
            **options,
        )
