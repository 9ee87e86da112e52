"""Every class of the core, for the tests that walk them. A new one needs no line here."""

import itertools

import numpy as np
import pytest

from descant import Module
from descant.core.binding import lib, text
from descant.core.parameters import read_table
from sounds import RATE, ROOT


def wrap(core_class):
    facts = {"_class": core_class, "parameters": read_table(core_class)}
    name = text(core_class.name)
    return type(name, (Module,), {"pd_name": name, **facts})


def object_name(cls):
    return cls.pd_name.replace("descant-live", "descant_live~")


CLASSES = [wrap(c) for c in itertools.takewhile(bool, map(lib.dsc_class_at, itertools.count()))]
BY_NAME = {cls.pd_name: cls for cls in CLASSES}
EXTERNALS = {path.stem for path in (ROOT / "externals/pd").glob("*.c")}
# The other classes are the controls of whole patches.
OBJECTS = [cls for cls in CLASSES if (ROOT / f"patches/{object_name(cls)}-help.pd").exists()]
PROCESSORS = [cls for cls in CLASSES if cls._class.process]
LISTENERS = [cls for cls in PROCESSORS if cls._class.inputs]

# Settings under which a module changes a steady tone into something steady.
STEADY = {"transpose": 5, "intervals": [-5, 4, 7, 12], "delay1": 3, "time": 3, "level3": 0}
STEADY |= {"humanize": 0}
# Settings under which every part of a module is at work.
BUSY = STEADY | {"feedback": 0.7, "feedback1": 0.7, "humanize": 0.5, "depth": 40, "gain": 9}
BUSY |= {"level3": 0.5, "vibrato": 30, "vibrato_delay": 0, "vibrato_depth": 40}


def ways_to_run(cls):
    """Its defaults, and each other engine or, if it has none, method."""
    rows = [cls.parameters[name] for name in ("method", "engine") if name in cls.parameters]
    return [{}] + [{row.name: choice} for row in rows[-1:] for choice in row.choices[1:]]


WAYS = [
    pytest.param(cls, way, id=" ".join([cls.pd_name, *way.values()]))
    for cls in LISTENERS
    for way in ways_to_run(cls)
]


def those_of(cls, settings):
    """A harmonizer keeps its mode, which `intervals` would take the place of."""
    names = set(cls.parameters) - ({"intervals"} if "mode" in cls.parameters else set())
    return {name: value for name, value in settings.items() if name in names}


def busy(cls, rate=RATE):
    return cls(rate, **those_of(cls, BUSY))


def words(name, value):
    return " ".join([name, *(x if isinstance(x, str) else f"{x:g}" for x in np.atleast_1d(value))])


def box(cls, settings):
    return " -".join(
        [object_name(cls), *(words(*pair) for pair in those_of(cls, settings).items())]
    )


def boxes(classes, settings):
    """Each class as an object and, where that is a patch, as its twin in C too."""
    twins = [cls for cls in classes if object_name(cls) not in EXTERNALS and cls._class.process]
    pairs = [(cls, box(cls, settings)) for cls in classes] + [
        (cls, f"twin~ {box(cls, settings)}") for cls in twins
    ]
    return [pytest.param(*pair, id=pair[1].split(" -")[0]) for pair in pairs]


def actions(cls):
    """Each message that is no parameter, with the number of values that it takes."""
    rows = (cls._class.actions[i] for i in range(cls._class.action_count))
    return [(text(row.name), row.count) for row in rows]


def run(processor, sound, others=None):
    """Every output, with the sound at the first input and a quieter copy at the others."""
    rest = [0.3 * sound if others is None else others] * (processor._inputs - 1)
    return processor._process([np.ascontiguousarray(x, np.float32) for x in [sound, *rest]])
