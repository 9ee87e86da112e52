"""The checks of an object's DSP. Each returns its words for a pass, or raises a `Fault`.

None knows what the output should be. Each compares the object with itself, in two situations that
should make no difference.
"""

import glob
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..launch import BINARY_ENDING
from ..messages import Samples, Send
from ..patchtext import write_box_atoms
from ..rig import TICK
from .report import Status
from .subject import SECONDS, Fault, Outcome, Skipped, Stopped, Subject
from .trial import BLOCK, RATE, Instance, Trial

# Shares of the peak. Vector code rounds its remainders differently, and stays under the first.
# Smoothing that goes block by block stays under the second.
_SAME, _CLOSE = 1e-4, 1e-2
_BLOCKS = (1, 16, 256, 4096)
_RATES = (22050, 48000, 192000)
_MOST_INLETS = 6
_SPOILT_AT = RATE // 5
_LOCKS = "pthread_"
_UNREPEATABLE = "; its output differs from run to run, so it was not compared"


def _is_finite(signal: Samples) -> bool:
    return bool(np.isfinite(signal).all())


def _varies(signal: Samples) -> bool:
    return bool(len(signal) and (signal != signal[0]).any())


def _distance(expected: Samples, got: Samples) -> float:
    """The largest difference, as a share of the peak."""
    length = min(len(expected), len(got))
    a, b = expected[:length].astype(float), got[:length].astype(float)
    finite = np.isfinite(a)
    if (finite != np.isfinite(b)).any():
        return np.inf
    peak = max(np.abs(a[finite]).max(initial=0), 1e-6)
    return float(np.abs(a[finite] - b[finite]).max(initial=0) / peak)


def _same_messages(a: Outcome, b: Outcome) -> bool:
    """As text, since NaN does not equal itself."""
    return str([m[1:] for m in a.messages]) == str([m[1:] for m in b.messages])


def _outlet(trial: Trial, signal: int) -> str:
    return f"outlet {[k for k, kind in enumerate(trial.outlets) if kind == '~'][signal] + 1}"


class _Reference:
    """A trial whose output others should match. By default, the ordinary one."""

    def __init__(self, subject: Subject, trial: Trial | None = None, when: str = "alone") -> None:
        self._subject, self._trial, self._when = subject, trial or subject.trial(), when
        self.outcome = subject.run(trial, when) if trial else subject.ordinary
        self._repeatable: bool | None = None
        # How often a finding must be repeated.
        self._rounds = range(round(subject.affordable(1, 4, 0.3)))

    def _worst(self, other: Outcome) -> tuple[float, int]:
        pairs = zip(self.outcome.signals, other.signals, strict=True)
        return max(((_distance(*pair), k) for k, pair in enumerate(pairs)), default=(0, 0))

    def _matches(self, other: Outcome, messages: bool) -> bool:
        same_words = not messages or _same_messages(self.outcome, other)
        return same_words and self._worst(other)[0] <= _SAME

    def _is_no_chance(self, trial: Trial, when: str, messages: bool) -> bool:
        """Whether, run in turn, the reference stays the same and the trial stays different.

        A seed from the clock, or a value that was never set, may well be the same twice.
        """
        run = self._subject.run
        if self._repeatable is None:
            self._repeatable = all(
                self._matches(run(self._trial, self._when), messages)
                and not self._matches(run(trial, when), messages)
                for _ in self._rounds
            )
        return self._repeatable

    @property
    def remark(self) -> str:
        return _UNREPEATABLE if self._repeatable is False else ""

    def difference(self, trial: Trial, when: str, messages: bool = False) -> Fault | None:
        outcome = self._subject.run(trial, when)
        if self._matches(outcome, messages) or not self._is_no_chance(trial, when, messages):
            return None
        distance, k = self._worst(outcome)
        if distance > _SAME:
            size = f"by {100 * distance:.2g}% of its peak" if distance < 1 else "altogether"
            detail = f"{when}, {_outlet(trial, k)} differs {size}"
            status: Status = "FAIL" if distance > _CLOSE else "note"
            return Fault(detail, trial, status, k, self.outcome.signals[k])
        return Fault(f"{when}, it sends other messages", trial)

    def stays_finite(self, trial: Trial, when: str) -> None:
        outcome = self._subject.run(trial, when)
        for k, (usual, got) in enumerate(zip(self.outcome.signals, outcome.signals, strict=True)):
            if not _is_finite(usual) or _is_finite(got):
                continue
            if all(
                _is_finite(self._subject.run(self._trial, self._when).signals[k])
                and not _is_finite(self._subject.run(trial, when).signals[k])
                for _ in self._rounds
            ):
                raise Fault(f"{when}, {_outlet(trial, k)} gives NaN or infinity", trial, signal=k)


def _shares(ticks: Samples) -> Samples:
    """Of the time that a tick may take."""
    return ticks[:, 0] * (RATE / TICK)


def running(subject: Subject) -> str:
    """The other inlets keep their defaults, unless the object does nothing without them."""

    def is_lively(inlets: list[int]) -> bool:
        subject.inlets_in_use = inlets
        outcome = subject.ordinary = subject.run(subject.trial(), "with DSP on", delete=False)
        # In the other parts, the machine may have been busy with something else.
        subject.cost = float(min(map(np.mean, np.array_split(_shares(outcome.ticks), 4))))
        return bool(outcome.messages) or any(map(_varies, outcome.signals))

    first, every = subject.signal_inlets[:1], subject.signal_inlets
    if is_lively(first) or (every != first and (is_lively(every) or is_lively(first))):
        return "it runs"
    if "~" in subject.description.outlets:
        return "it runs, but its output is constant: arguments or messages would test more of it"
    return "it runs"


def cpu(subject: Subject) -> str:
    trial = subject.trial()
    runs = [subject.run(trial, "with DSP on", delete=False, record=False) for _ in range(3)]
    # Whatever else the machine does can only make a tick longer.
    shares = np.min([_shares(outcome.ticks) for outcome in runs], axis=0)
    subject.cpu = float(shares.mean())
    words = f"{100 * subject.cpu:.2f}% of one core, and {100 * shares.max():.1f}% in its worst tick"
    if subject.cpu > 1:
        raise Fault(f"{words}: too slow for real time here", trial, "note")
    return words


def _for_blocks(subject: Subject, block: int = 64, sends: Sequence[Send] = ()) -> Trial:
    """A further inlet may be read only once in a block, so its signal is held for the longest."""
    trial = subject.trial(6 * _BLOCKS[-1] / RATE, sends, block=str(block))
    sounds = dict(trial.sounds)
    for inlet in subject.inlets_in_use[1:]:
        sounds[inlet] = np.repeat(sounds[inlet][:: _BLOCKS[-1]], _BLOCKS[-1])
    return replace(trial, sounds=sounds)


def _changing(subject: Subject, sizes: Sequence[int]) -> Trial:
    """Each change comes at the end of a whole block."""
    times = (_BLOCKS[-1] / RATE * (k + 1) for k in range(len(sizes)))
    sends = [Send(t, BLOCK, ("set", size, 1, 1)) for t, size in zip(times, sizes, strict=True)]
    return _for_blocks(subject, sends=sends)


def blocks(subject: Subject) -> str:
    subject.need_signals()
    usual = _Reference(subject, _for_blocks(subject), "in blocks of 64")
    faults = [usual.difference(_for_blocks(subject, n), f"in blocks of {n}") for n in _BLOCKS]
    # Many objects start afresh whenever Pd sorts its DSP, so the reference is sorted as often.
    sorted_again = _Reference(subject, _changing(subject, [64] * 5), "when Pd sorts its DSP again")
    changing = _changing(subject, (2048, 1, 4096, 16, 64))
    faults.append(sorted_again.difference(changing, "when the block size changes while it runs"))
    for fault in sorted(filter(None, faults), key=lambda fault: fault.status != "FAIL"):
        if subject.help_mentions(r"blocks?\b|block-?size|vector|\w*fft|frames?\b"):
            fault.status = "note"
            fault.detail += ", as it may if it works on whole blocks"
        elif subject.description.is_abstraction:
            fault.status = "note"
            fault.detail += ", as it may with a [line~] or a [delread~] in it"
        raise fault
    return f"{_BLOCKS[0]} to {_BLOCKS[-1]}, also changed while it runs{usual.remark}"


def _rate_in_binary(subject: Subject) -> int | None:
    """A usual rate that is among the constants of the object's own file, in one of its guises."""
    found = subject.description
    stem = glob.escape(found.name.split("/")[-1])
    files = found.folder.glob(f"{stem}.*") if found.folder and not found.is_abstraction else ()
    for file in (file for file in files if BINARY_ENDING.search(file.name)):
        code = file.read_bytes()
        for rate in (44100, 48000):
            guises = [rate, 1 / rate, 1000 / rate, np.pi / rate, 2 * np.pi / rate]
            for kind in (np.float32, np.float64):
                constants = np.frombuffer(code, kind, len(code) // kind().itemsize)
                with np.errstate(all="ignore"):
                    if any(np.isclose(np.abs(constants), g, 3e-7, 0).any() for g in guises):
                        return rate
    return None


def rates(subject: Subject) -> str:
    subject.need_signals()
    usual = _Reference(subject)
    # None of these hears a sample that the reference has not heard.
    for rate in _RATES:
        trial = replace(subject.trial(rate=rate), seconds=SECONDS / 2 * RATE / rate)
        usual.stays_finite(trial, f"at {rate} Hz")
    factors = (2, 0.5, 4, 1)
    changes = [Send(0.03 * k, BLOCK, ("set", 64, 1, f)) for k, f in enumerate(factors, 1)]
    trial = replace(subject.trial(sends=changes), seconds=0.15)
    usual.stays_finite(trial, "when the rate changes while it runs")

    # Both hear the same samples at the same rate, but one was made and started at another.
    same = replace(subject.trial(), seconds=SECONDS / 2)
    born = _Reference(subject, replace(same, rate=2 * RATE), f"at {2 * RATE} Hz")
    moved = replace(same, sends=[*same.sends, Send(0, BLOCK, ("set", 64, 1, 2))])
    advice = "Take the rate from the signal's s_sr in each call of the dsp method."
    if fault := born.difference(moved, f"after a change from {RATE} to {2 * RATE} Hz"):
        fault.detail += " from that of one made at that rate"
        fault.advice = advice
        raise fault
    pairs = list(zip(usual.outcome.signals, born.outcome.signals, strict=True))
    ignored = any(_varies(a) for a, _ in pairs) and all(_distance(*pair) == 0 for pair in pairs)
    if ignored and (fixed := _rate_in_binary(subject)):
        detail = f"it gives the same samples at any rate, and has {fixed} Hz written into it"
        raise Fault(detail, replace(same, rate=2 * RATE), advice=advice)
    remark = "; it takes no notice of the rate" if ignored else born.remark
    return f"{_RATES[0]} to {_RATES[-1]} Hz, also changed while it runs{remark}"


def buffers(subject: Subject) -> str:
    if not subject.signal_inlets or "~" not in subject.description.outlets:
        raise Skipped("it has no signal input or no signal output")
    trial = subject.trial(sounds=subject.sounds(subject.signal_inlets, SECONDS))
    apart = _Reference(subject, trial, "with a signal at each inlet")
    count = len(apart.outcome.signals)
    for k, (inlet, sound) in enumerate(trial.sounds.items()):
        if _distance(sound, apart.outcome.kept[k]) > 0:
            detail = f"it writes into the signal at inlet {inlet + 1}, which others may still need"
            raise Fault(detail, trial, signal=count + k, expected=sound)
    when = "when inputs and outputs share buffers"
    if fault := apart.difference(replace(trial, shared=True), when, messages=True):
        fault.advice = "Read a sample of every input before you write that sample of any output."
        raise fault
    return f"inputs and outputs may share them{apart.remark}"


def instances(subject: Subject) -> str:
    name, *arguments = subject.atoms
    others = [atom + 1 if isinstance(atom, float) else atom for atom in arguments]
    box = subject.box if others == arguments else write_box_atoms([name, *others])
    twin = Instance(box, subject.sounds(subject.inlets_in_use, SECONDS, seed=7))
    setup = [
        send._replace(target=f"check-other{send.target}")
        for send in subject.setup
        if isinstance(send.target, int)
    ]
    inlets = range(len(subject.description.inlets))
    settings = [Send(0, f"check-other{inlet}", ("float", 3)) for inlet in inlets]
    if inlets and subject.may_be_told_anything:
        settings += [
            Send(0, "check-other0", (selector, *[3] * len(types)))
            for selector, types in subject.description.methods.items()
            if set(types) == {"f"} and selector not in subject.spared
        ]
    alone = _Reference(subject)
    when = "beside a second one"
    try:
        trial = subject.trial(sends=[*setup, *settings], neighbour=twin)
        fault = alone.difference(trial, when, messages=True)
    except Stopped:
        # What another argument or a message does to it is for other checks to say.
        trial = subject.trial(sends=setup, neighbour=replace(twin, box=subject.box))
        fault = alone.difference(trial, when, messages=True)
    if fault and subject.help_mentions("random|noise"):
        fault.status = "note"
        fault.detail += ", as it would if they share a random generator"
    if fault:
        fault.advice = "Look for a static or global variable that belongs in the object."
        raise fault
    return f"two do not affect each other{alone.remark}"


def _spoilt(trial: Trial, inlet: int, values: list[float]) -> Trial:
    sound = trial.sounds[inlet].copy()
    for k, value in enumerate(values):
        sound[_SPOILT_AT + k * RATE // 20 :][: 3 * TICK] = value
    return replace(trial, sounds={**trial.sounds, inlet: sound})


def _symptoms(outcome: Outcome, seconds: float) -> dict[int, str]:
    """For each signal, and as -1 for the messages, what is odd about the last two thirds.

    A delay may give back the NaN that it was given, so it counts only if both thirds have some.
    """
    symptoms = {}
    for k, signal in enumerate(outcome.signals):
        _, middle, last = np.array_split(signal, 3)
        before = signal[:_SPOILT_AT]
        if not _is_finite(before):
            continue
        if not _is_finite(middle) and not _is_finite(last):
            symptoms[k] = "is still NaN or infinite"
        elif _varies(before) and not _varies(middle) and not _varies(last):
            symptoms[k] = "is still silent or stuck"
    late = [atom for m in outcome.messages if m.time > 2 * seconds / 3 for atom in m.atoms]
    if not np.isfinite([atom for atom in late if not isinstance(atom, str)]).all():
        symptoms[-1] = "still hold NaN or infinity"
    return symptoms


def _recovery(subject: Subject, clean: Trial, inlet: int, values: list[float]) -> Fault | None:
    trial = _spoilt(clean, inlet, values)
    when = f"after {'NaN' if np.isnan(values[0]) else 'infinity'} at inlet {inlet + 1}"
    symptoms = _symptoms(subject.run(trial, when), trial.seconds)
    usual = _symptoms(subject.run(clean, "with signals"), trial.seconds) if symptoms else {}
    for k, symptom in symptoms.items():
        if k not in usual:
            what = "its messages" if k < 0 else _outlet(trial, k)
            detail = f"{when}, {what} {symptom} {trial.seconds - _SPOILT_AT / RATE:.1f} s later"
            advice = "Reset any state that is not finite. PD_BIGORSMALL finds it."
            return Fault(detail, trial, signal=max(k, 0), advice=advice)
    return None


def nan(subject: Subject) -> str:
    inlets = subject.signal_inlets[:_MOST_INLETS]
    if not inlets:
        raise Skipped("it has no signal input")
    seconds, notes = subject.affordable(1, 3, 0.8 / len(inlets)), []
    for inlet in inlets:
        sounds = subject.sounds(sorted({*subject.inlets_in_use, inlet}), seconds)
        clean = subject.trial(seconds, sounds=sounds)
        if fault := _recovery(subject, clean, inlet, [np.nan]):
            raise fault
        notes.append(_recovery(subject, clean, inlet, [np.inf, -np.inf]))
    for fault in filter(None, notes):
        # Whatever holds a peak or a sum is right to hold infinity.
        raise replace(fault, status="note")
    return "it recovers from NaN and infinity"


def denormals(subject: Subject) -> str:
    subject.need_signals()
    # A decay takes as many seconds at any rate, and the lowest is the cheapest. Every outlet is
    # recorded throughout.
    rate, outlets = _RATES[0], max(1, subject.description.outlets.count("~"))
    seconds = round(subject.affordable(4, np.clip(400 / outlets, 4, 40), RATE / rate))
    trial = replace(subject.trial(), seconds=seconds, rate=rate)
    outcome = subject.run(trial, "in a long silence")
    met = outcome.ticks[:, 1] > 0
    for signal in outcome.signals:
        ticks = np.abs(signal[: len(signal) // TICK * TICK]).reshape(-1, TICK)[: len(met)]
        met[: len(ticks)] |= ((ticks > 0) & (ticks < np.finfo(signal.dtype).tiny)).any(axis=1)
    advice = (
        "Set tiny state to 0, as with PD_BIGORSMALL. A Pd that has the processor flush denormals, "
        "as Debian's does, hides this. In others they can make the object many times slower."
    )
    if met[-rate // TICK :].mean() > 0.5:
        detail = f"after {seconds} s of silence it is computing with denormal numbers"
        raise Fault(detail, trial, advice=advice)
    if (spent := met.sum() * TICK / rate) > 1:
        detail = f"it computes with denormal numbers for {spent:.1f} s as it dies away"
        raise Fault(detail, trial, "note", advice=advice)
    return f"it settles in {seconds} s of silence"


def realtime(subject: Subject) -> str:
    seconds = max([1, *(send.time + 0.25 for send in subject.later)])
    trial = subject.trial(seconds, subject.later)
    outcome = subject.run(trial, "while it plays", guard=True)
    if not outcome.guarded:
        raise Skipped("this needs Linux, with the GNU C library")
    if calls := outcome.calls:
        first = min(calls.values())
        detail = f"in the DSP tick it calls {', '.join(calls)}, first at {first:.3f} s"
        only_locks = all(name.startswith(_LOCKS) for name in calls)
        advice = (
            "Do this in the dsp method or from a clock. To see where it happens, run Pd in gdb "
            f'and enter: break {next(iter(calls))} if $_any_caller_is("dsp_tick", 30)'
        )
        raise Fault(detail, trial, "note" if only_locks else "FAIL", advice=advice)
    return "no allocation, lock, file or printing in the DSP tick"
