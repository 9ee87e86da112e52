"""The checks that try to make Pd crash or hang, and that of the help patch."""

import functools
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..launch import launch
from ..messages import Send
from ..patchtext import Atom, write_atoms
from ..process import PdError, errors_in
from ..rig import TICK
from .subject import TIMEOUT, Fault, Skipped, Stopped, Subject, what_happened
from .trial import CROWD, RATE, Trial

Step = list[Send]

_CROWD_SIZE = 8
_STEP_SECONDS = TICK / RATE
# No number is between a hundred thousand and the largest int: as a size, it would only find out how
# much memory the machine has. The last is harmless, so that a huge setting does not slow the rest.
_NUMBERS = (0, -1, 0.5, 1e-40, 100000, -100000, 1e30, -1e30, np.inf, 1)
# None is a path, so a file of such a name lies in the trial's own folder.
_WORDS = ("odd", "%s%s%n", "long" * 70)
_LONG_LIST = tuple(map(float, range(300)))
_MOST_INLETS = 12
_MOST_TRIES = 24
_MOST_SHOWN = 3


def _crowd(subject: Subject, seconds: float, sends: Sequence[Send]) -> Trial:
    return Trial("", "", seconds, sends=sends, arrays=subject.arrays)


def _making(subject: Subject, time: float, count: int) -> list[Send]:
    """Pd sorts its DSP again at each signal cord, and so the last box has one in any case."""
    boxes: list[Sequence[Atom]] = [["noise~"], ["r", "check-inlet0"]]
    boxes += [*[subject.atoms] * count, ["abs~"]]
    edits: list[tuple[Atom, ...]] = [("obj", 20, 20 + 30 * k, *box) for k, box in enumerate(boxes)]
    for box in range(2, 2 + count):
        edits += [("connect", 1, 0, box, 0)] * bool(subject.description.inlets)
        edits += [("connect", 0, 0, box, inlet) for inlet in subject.signal_inlets[:1]]
    edits += [("connect", 0, 0, 2 + count, 0), ("loadbang",)]
    setup = [send._replace(time=time) for send in subject.setup if send.target == 0]
    return [*(Send(time, CROWD, edit) for edit in edits), *setup]


def lifecycle(subject: Subject) -> str:
    """Afterwards Pd runs on, so that a clock or a name that was left behind has its turn."""
    names = [atom for atom in subject.atoms[1:] if isinstance(atom, str)]
    poked, cleared = 0.05, 0.1
    sends = [*_making(subject, 0.01, _CROWD_SIZE), Send(cleared, CROWD, ("clear",))]
    sends += [*_making(subject, 0.15, 1), Send(0.15, CROWD, ("clear",))]
    sends += [Send(0.2, name, ("bang",)) for name in names]
    pokes = [Send(poked, 0, atoms) for atoms in [("float", 1), ("bang",)]]
    try:
        for more in (pokes, []):
            try:
                trial = _crowd(subject, 5, sorted([*sends, *more], key=lambda send: send.time))
                subject.run(trial, "when objects are made and deleted with DSP on")
                break
            except Stopped as fault:
                # What a message does to it is for another check to say.
                if not more or abs(fault.reached - poked) > _STEP_SECONDS:
                    raise
    except Stopped as fault:
        subject.can_be_deleted = False
        fault.advice = "The free method must free each clock, and unbind each name."
        raise
    return f"{_CROWD_SIZE} come and go with DSP on"


def _fewest(
    steps: list[Step], fault: Stopped, attempt: Callable[[list[Step]], Stopped | None]
) -> tuple[list[Step], Stopped]:
    """Leaves out halves, then quarters and so on, for as long as the rest still fails."""
    size, tries = (len(steps) + 1) // 2, _MOST_TRIES
    while size and len(steps) > 1 and tries:
        start = 0
        while start < len(steps) and len(steps) > 1 and tries:
            rest, tries = steps[:start] + steps[start + size :], tries - 1
            if rest and (still := attempt(rest)):
                steps, fault = rest, still
            else:
                start += size
        size = min(size // 2, (len(steps) + 1) // 2)
    return steps, fault


def _survive(
    subject: Subject,
    steps: list[Step],
    trial_for: Callable[[float, list[Send]], Trial],
    words_for: Callable[[Step], str],
) -> None:
    """Takes a step in each tick. If Pd stops, the fault has only the steps that it needs."""

    def attempt(some: list[Step]) -> Stopped | None:
        timed = [
            send._replace(time=(k + 0.5 + send.time) * _STEP_SECONDS)
            for k, step in enumerate(some, 1)
            for send in step
        ]
        try:
            subject.run(trial_for(len(some) * _STEP_SECONDS + 0.2, timed), "")
        except Stopped as fault:
            return fault
        return None

    if not (fault := attempt(steps)):
        return
    steps = steps[: max(1, int(fault.reached / _STEP_SECONDS))]
    patience = subject.patience
    # That it hangs is known now, and need not be waited for again in full.
    subject.patience /= 4 if fault.hung else 1
    if alone := attempt(steps[-1:]):
        steps, fault = steps[-1:], alone
    elif not fault.hung:
        steps, fault = _fewest(steps, fault, attempt)
    subject.patience = patience
    others = f"{len(steps) - _MOST_SHOWN} others, then " * (len(steps) > _MOST_SHOWN)
    fault.detail = (
        f"after {others}{', then '.join(map(words_for, steps[-_MOST_SHOWN:]))}{fault.detail}"
    )
    raise fault


def _short(atoms: Sequence[Atom]) -> str:
    shown = [f"{atom:g}" if not isinstance(atom, str) else write_atoms([atom]) for atom in atoms]
    words = [word if len(word) < 40 else f"<{len(word)} letters>" for word in shown]
    return " ".join(words if len(words) < 9 else [*words[:4], f"<{len(words) - 4} more>"])


def _odd_arguments(types: str, words: Sequence[str]) -> Iterator[tuple[Atom, ...]]:
    """Pd itself refuses arguments of the wrong type, unless the method takes anything."""
    yield ()
    if "*" in types:
        yield from ((word,) for word in words)
        for word in words[:1]:
            yield (word, -1)
            yield (1, word)
            yield (word,) * len(_LONG_LIST)
        yield _LONG_LIST
        for number in _NUMBERS:
            yield from [(number,), (1, number), (number,) * 4]
    elif types:
        for k, number in enumerate(_NUMBERS):
            word = words[k % len(words)] if words else ""
            yield tuple(number if kind == "f" else word for kind in types)


def messages(subject: Subject) -> str:
    """Where Pd cannot be confined, the object gets no word that could be a command or a file."""
    if not (inlets := range(len(subject.description.inlets))):
        raise Skipped("it has no inlet")
    free = subject.may_be_told_anything
    words = _WORDS if free else ()
    common = {"bang": "", "float": "f", "list": "*"}
    common |= {"symbol": "s", "unheard-of": "*"} if free else {}
    named: dict[str, str] = {}
    if free:
        shown = re.findall(r"#X msg -?\d+ -?\d+ ([A-Za-z][\w.-]*)[\s;,]", subject.help_text)
        named = dict.fromkeys(shown, "*") | subject.description.methods
    steps = [
        [Send(0, inlet, (selector, *arguments))]
        for inlet in sorted({*inlets[:_MOST_INLETS], inlets[-1]})
        for selector, types in (named | common if inlet == 0 else common).items()
        if selector not in subject.spared
        for arguments in _odd_arguments(types, words)
    ]

    def words_for(step: Step) -> str:
        [(_, inlet, atoms)] = step
        return f"[{_short(atoms)}(" + f" at inlet {int(inlet) + 1}" * (inlet != 0)

    _survive(subject, steps, subject.trial, words_for)
    remark = "" if free else "; only numbers, since Pd cannot be confined here (see --trust)"
    return f"it survives {len(steps)} odd messages{remark}"


def arguments(subject: Subject) -> str:
    name = subject.atoms[0]
    # As a count of inlets, a larger number would only make Pd itself slow.
    numbers = (0, -1, 0.5, 300, 1e30, -1e30)
    odd: list[tuple[Atom, ...]] = [(), *((n,) * count for n in numbers for count in (1, 4))]
    odd.append((1,) * 100)
    if subject.may_be_told_anything:
        odd += [(_WORDS[0],), (_WORDS[0], -1), (1, _WORDS[0]), _WORDS]
    restart = [Send(0, "pd", ("dsp", 0)), Send(0, "pd", ("dsp", 1))]
    clearing = [Send(0.9, CROWD, ("clear",))] * subject.can_be_deleted
    steps = [[Send(0, CROWD, ("obj", 20, 20, name, *each)), *restart, *clearing] for each in odd]
    _survive(
        subject,
        steps,
        functools.partial(_crowd, subject),
        lambda step: f"making [{_short(step[0].atoms[3:])}]",
    )
    return f"it survives {len(steps)} odd sets of arguments"


def help_patch(subject: Subject) -> str:
    found, trial = subject.description, replace(subject.trial(), sounds={})
    if not found.help and not found.folder:
        raise Skipped("it is part of Pd")
    if not found.help:
        advice = "Right-click the object, and choose Help."
        raise Fault(f"Pd finds no {found.help_name}", trial, advice=advice)
    with subject.rig(0.3) as rig:
        rig.schedule([Send(0, "pd", ("dsp", 1))])
        options = [*subject.arguments, "-open", str(found.help)]
        try:
            errors = errors_in(launch(rig, options, TIMEOUT, subject.variables))
        except PdError as error:
            detail = f"when {found.help.name} is opened, {what_happened(error)}"
            raise Fault(detail, trial, file=found.help) from error
    broken = [e for e in errors if e.endswith(("couldn't create", "connection failed"))]
    for first in [*broken, *errors][:1]:
        others = f" (and {len(errors) - 1} more)" * (len(errors) > 1)
        detail = f"{found.help.name} opens with an error: {first}{others}"
        # A help patch may show an error on purpose, or need what a confined Pd may not do.
        raise Fault(detail, trial, "FAIL" if broken else "note", file=found.help)
    return f"{found.help.name} opens without errors"
