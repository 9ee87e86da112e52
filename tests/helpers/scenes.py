"""Scenes: an object, its settings and timed messages, played on real singing."""

from typing import NamedTuple

import numpy as np
import soxr

import sounds as s
from classes import BY_NAME, actions
from descant import DescantError
from descant.pd.patchtext import read_atoms
from sounds import RATE


class Scene(NamedTuple):
    """`messages` has pairs of a time and a message. `take` is a stretch of the real one."""

    name: str
    settings: dict
    messages: tuple = ()
    take: tuple = (0, 12)
    rate: int = RATE
    guitar: bool = False

    def __str__(self):
        words = [f"{name} {value}" for name, value in self.settings.items()]
        return ", ".join([self.name, *words, *(message for _, message in self.messages[:3])])


def send(module, message):
    """Returns why it was refused, or None."""
    name, *atoms = read_atoms(message)
    takes_list = name in module.parameters and module.parameters[name].is_list
    try:
        if name == "clear":
            module.reset()
        elif name in dict(actions(type(module))):
            module._act(name, *atoms)
        else:
            module.set(**{name: atoms if takes_list else atoms[0]})
    except DescantError as error:
        return str(error)
    return None


def play(scene):
    """Every output, and every event and refusal as a line of text."""
    voice = s.during(s.real_take(), *scene.take)
    guitar = np.concatenate([s.guitar_chord(root, seconds=1.5) for root in (2, 7, 9, 11) * 2])
    inputs = [voice, guitar[: len(voice)] * scene.guitar]
    inputs = [soxr.resample(sound, RATE, scene.rate) for sound in inputs]
    module = BY_NAME[scene.name](scene.rate, **scene.settings)
    inputs = (inputs + inputs[1:] * 16)[: max(1, module._inputs)]
    pieces, lines, start = [], [], 0
    for seconds, message in [*scene.messages, (len(voice) / RATE, None)]:
        end = round(seconds * scene.rate)
        sound, events = module._process([signal[start:end] for signal in inputs])
        refusal = message and send(module, message)
        pieces.append(sound)
        lines += [
            f"{event.time:.5f} {event.since:.5f} {event.outlet} {event.selector} {event.atoms}"
            for event in [*events, *module._take_events()]
        ] + [f"refused: {refusal}"] * bool(refusal)
        start = end
    return np.hstack(pieces), [*lines, f"latency {module.latency}"]
