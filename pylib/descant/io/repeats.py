"""The order in which a score's measures are played."""

import dataclasses
from collections.abc import Iterator, Sequence


@dataclasses.dataclass
class Signs:
    """What a measure says about where to go. `jumps` has MusicXML's attributes, such as `segno`."""

    opens: bool = False
    times: int | None = None
    """Of a closing repeat sign: 0 if it does not say."""
    after_jump: bool = False
    endings: frozenset[int] = frozenset()
    jumps: dict[str, str] = dataclasses.field(default_factory=dict)


def _last_passes(signs: Sequence[Signs]) -> list[int]:
    """For each measure under an ending, the highest number among the endings beside it."""
    last = [max(sign.endings, default=0) for sign in signs]
    for order in (range(1, len(last)), range(len(last) - 1, 0, -1)):
        for at in order:
            if last[at] and last[at - 1] and not signs[at].opens:
                last[at] = last[at - 1] = max(last[at], last[at - 1])
    return last


def _target(signs: Sequence[Signs], kind: str, name: str, after: int = 0) -> int:
    places = [at for at in range(after, len(signs)) if kind in signs[at].jumps]
    if not places:
        raise ValueError(f"it jumps to a {kind} that is not there")
    return next((at for at in places if signs[at].jumps[kind] == name), places[0])


def played(signs: Sequence[Signs]) -> Iterator[tuple[int, int]]:
    """Each measure's place in the score, and the pass through its repeat, from 1.

    After a da capo or dal segno, repeats are not taken again, and the last ending is played.
    """
    last_passes = _last_passes(signs)
    at, start, turn, jumped = 0, 0, 1, False
    taken: set[int] = set()
    while at < len(signs):
        sign, last = signs[at], last_passes[at]
        if at != start and (sign.opens or (last_passes[at - 1] and not last)):
            start, turn = at, 1
        # A first ending may stand alone, with the second left unmarked.
        final = max(last, 2)
        if sign.endings and (final if jumped and turn == 1 else turn) not in sign.endings:
            at += 1
            continue
        yield at, turn
        times = (sign.times or final) if sign.times is not None else 0
        if sign.times is not None and sign.endings:
            times = max(times, turn + 1)
        if turn < times and (sign.after_jump or not jumped):
            at, turn = start, turn + 1
        elif jumped and "fine" in sign.jumps:
            return
        elif jumped and "tocoda" in sign.jumps:
            at = start = _target(signs, "coda", sign.jumps["tocoda"], at + 1)
            turn, jumped = 1, False
        elif at not in taken and sign.jumps.keys() & {"dacapo", "dalsegno"}:
            taken.add(at)
            segno = sign.jumps.get("dalsegno")
            at = start = 0 if segno is None else _target(signs, "segno", segno)
            turn, jumped = 1, True
        else:
            at += 1
            if sign.times is not None and not sign.endings:
                start, turn = at, 1
