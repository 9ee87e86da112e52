"""A VST3 host that lets a test make each call, and see each answer.

It loads the plug-in as linked with watch.c, and fails if the audio thread allocates, waits or
formats text."""

import ctypes as c
import io
import os
import re
import struct
from unittest import mock

import numpy as np

from sounds import BUILD, RATE

LIBRARY = BUILD / "tests/watched_vst3.so"
VALUES_CHANGED, LATENCY_CHANGED, HIDDEN = 4, 8, 16
INT, ID, REAL, POINTER = c.c_int32, c.c_uint32, c.c_double, c.c_void_p
COMPONENT = "E831FF31F2D54301928EBBEE25697802"
PROCESSOR = "42043F99B7DA453CA569E79D9AAEC33D"
CONTROLLER = "DCD7BBE37742448DA874AACC979C759E"
MIDI_MAPPING = "DF0FF9F749B74669B63AB7327ADBF5E5"
EFFECTS = {"harmonizer": b"Harm", "tuner": b"Tune"}


def call(interface, place, *arguments, result=INT):
    """A method, by its place in the interface. A plain whole number is passed as 32 bits."""
    method = c.cast(interface, c.POINTER(c.POINTER(POINTER)))[0][place]
    values = [INT(each) if isinstance(each, int) else each for each in arguments]
    kinds = [type(each) if isinstance(each, INT | ID | REAL) else POINTER for each in values]
    return c.CFUNCTYPE(result, POINTER, *kinds)(method)(interface, *values)


class Interface:
    """One of the host's own. Each method is a function, its result's type and its arguments'."""

    def __init__(self, *methods):
        unknown = [(lambda *_: -1, INT, POINTER, POINTER), (lambda: 1, INT), (lambda: 1, INT)]
        self.methods = [
            c.CFUNCTYPE(result, POINTER, *kinds)(lambda _, *given, run=run: run(*given))
            for run, result, *kinds in [*unknown, *methods]
        ]
        self.table = (POINTER * len(self.methods))(*(c.cast(m, POINTER) for m in self.methods))
        self.itself = POINTER(c.addressof(self.table))
        self.address = self._as_parameter_ = c.addressof(self.itself)


UNUSED = (lambda: 0, INT)


def stream(file):
    def read(to, size, done):
        got = file.read(size)
        c.memmove(to, got, len(got))
        done[0] = len(got)
        return 0

    def write(source, size, done):
        done[0] = file.write(c.string_at(source, size))
        return 0

    return Interface(*((run, INT, POINTER, INT, c.POINTER(INT)) for run in (read, write)))


def queue(identity, points):
    def get(index, frame, position):
        frame[0], position[0] = points[index]
        return 0

    def add(frame, position, _):
        points.append((frame, position))
        return 0

    return Interface(
        (lambda: identity, ID),
        (lambda: len(points), INT),
        (get, INT, INT, c.POINTER(INT), c.POINTER(REAL)),
        (add, INT, INT, REAL, POINTER),
    )


def changes(lanes):
    """`lanes` has a list of (frame, position) for each id, and the plug-in may add to it."""
    queues = [queue(*lane) for lane in lanes.items()]

    def add(identity, _):
        queues.append(queue(identity[0], lanes.setdefault(identity[0], [])))
        return queues[-1].address

    return Interface(
        (lambda: len(queues), INT),
        (lambda index: queues[index].address, POINTER, INT),
        (add, POINTER, c.POINTER(ID), POINTER),
    )


def events(notes):
    def get(index, to):
        frame, channel, key, velocity = notes[index]
        row = struct.pack("iidHH4xhhff", 0, frame, 0, 0, not velocity, channel, key, 0, velocity)
        c.memmove(to, row, len(row))
        return 0

    return Interface((lambda: len(notes), ID), (get, INT, INT, POINTER))


class Bus:
    """A row of `channels` may be None, and so may the whole."""

    def __init__(self, channels):
        rows = [None if row is None else row.ctypes.data for row in channels or ()]
        self.rows = (POINTER * 2)(*rows)
        self.bus = c.create_string_buffer(
            struct.pack("iQP", 2, 0, c.addressof(self.rows) if rows else 0)
        )
        self.address = c.addressof(self.bus)


class Daw:
    """It follows a change of latency at once. Unless it is `deaf`, it takes the processor's own
    changes to the controller, as a DAW does."""

    def __init__(self, effect="harmonizer", rate=RATE, deaf=False, library=LIBRARY, **settings):
        self.library = c.CDLL(str(library))
        self.library.GetPluginFactory.restype = POINTER
        self.library.offence.restype = c.c_char_p
        identity = bytes.fromhex("64657363616E74D79B3E5C41") + EFFECTS[effect]
        self.component = POINTER()
        factory, wanted = self.library.GetPluginFactory(), bytes.fromhex(COMPONENT)
        with mock.patch.dict(os.environ, DESCANT_HOME=os.devnull):
            assert call(factory, 6, identity, wanted, c.byref(self.component)) == 0
        self.processor, self.controller, self.mapping = map(
            self.query, (PROCESSOR, CONTROLLER, MIDI_MAPPING)
        )
        self.parameters = dict(map(self.describe, range(call(self.controller, 8))))
        self.deaf, self.restarts, self.pending, self.active = deaf, [], {}, False
        self.handler = Interface(UNUSED, UNUSED, UNUSED, (self.restart, INT, INT))
        call(self.controller, 16, self.handler)
        self.set(**settings)
        self.started = (self.set_up(rate), self.activate(True))
        self.restarts.clear()

    def __del__(self):
        call(self.controller, 16, None)
        for _ in range(4):
            call(self.component, 2)

    def query(self, identity):
        found = POINTER()
        assert call(self.component, 0, bytes.fromhex(identity), c.byref(found)) == 0
        return found

    def describe(self, index):
        info = c.create_string_buffer(792)
        call(self.controller, 9, index, info)
        identity, title, flags = struct.unpack("I256s528xi", info)
        words = title.decode("utf-16").split("\0")[0].lower()
        name = re.sub(r" (?=\d)", "", words).replace(" ", "_")
        return name, (identity, flags)

    def id(self, name):
        return ID(self.parameters[name][0])

    def set_up(self, rate):
        return call(self.processor, 7, struct.pack("iiid", 0, 0, 8192, rate))

    def watched(self, *arguments):
        self.library.watch(True)
        result = call(*arguments)
        self.library.watch(False)
        assert self.library.offence() == b""
        return result

    def set_processing(self, on):
        self.watched(self.processor, 8, on)

    def activate(self, on):
        if not on:
            self.set_processing(False)
        result = call(self.component, 11, on)
        self.active = on and result == 0
        self.latency = self.ask_latency()
        if self.active:
            self.set_processing(True)
        return result

    def ask_latency(self):
        return call(self.processor, 6)

    def restart(self, flags):
        self.restarts.append(flags)
        if flags & LATENCY_CHANGED and self.active:
            self.activate(False)
            self.activate(True)
        return 0

    def position(self, name, text):
        found, wide = REAL(), f"{text}\0".encode("utf-16-le")
        assert call(self.controller, 11, self.id(name), wide, c.byref(found)) == 0
        return found.value

    def reading(self, name):
        return call(self.controller, 14, self.id(name), result=REAL)

    def value(self, name):
        return call(self.controller, 12, self.id(name), REAL(self.reading(name)), result=REAL)

    def text(self, name, position):
        wide = c.create_string_buffer(256)
        call(self.controller, 10, self.id(name), REAL(position), wide)
        return wide.raw.decode("utf-16").split("\0")[0]

    def get(self, name):
        return self.text(name, self.reading(name))

    def automate(self, name, text, frame=0):
        """For the processor alone, in the next block."""
        self.pending.setdefault(self.id(name).value, []).append((frame, self.position(name, text)))

    def set(self, **settings):
        """As a user does: the controller has it now, and the processor with the next block."""
        for name, text in settings.items():
            self.automate(name, text)
            call(self.controller, 15, self.id(name), REAL(self.position(name, text)))

    def cc(self, number, value):
        """False if the plug-in has no use for it."""
        identity = ID()
        mapped = call(self.mapping, 3, 0, 0, number, c.byref(identity)) == 0
        if mapped:
            self.pending.setdefault(identity.value, []).append((0, value / 127))
        return mapped

    def process(self, frames, inputs, outputs, notes=()):
        """One block. A note is a frame, a channel, a key and a velocity from 0 to 1."""
        said, buses = {}, (Bus(inputs), Bus(outputs))
        lists = (changes(self.pending), changes(said), events(notes))
        places = [each.address for each in (*buses, *lists)]
        places[3] *= not self.deaf
        data = struct.pack("5i7P", 0, 0, frames, 1, 1, *places, 0, 0)
        assert self.watched(self.processor, 9, data) == 0
        self.pending = {}
        for identity, points in said.items():
            call(self.controller, 15, ID(identity), REAL(points[-1][1]))

    def play(self, sound, notes=(), block=512):
        """Left and right, for a sound of one row or two. The notes go with its first block."""
        sound = np.array(np.broadcast_to(sound, (2, np.shape(sound)[-1])), np.float32, order="C")
        heard = np.zeros_like(sound)
        for start in range(0, sound.shape[1], block):
            rows = [list(each[:, start : start + block]) for each in (sound, heard)]
            self.process(len(rows[0][0]), *rows, () if start else notes)
        return heard

    def save(self):
        file = io.BytesIO()
        assert call(self.component, 13, stream(file)) == 0
        return file.getvalue()

    def load(self, state):
        return call(self.component, 12, stream(io.BytesIO(state))) == 0
