"""What a run gives back."""

import re
from dataclasses import dataclass, field

from .messages import BUILT_IN, Message, Midi, Samples
from .patchtext import Atom


@dataclass(frozen=True)
class Result:
    """`signals` are in the order of the outlets, and `errors` are the console's errors.

    `messages` are those of the outlets and to the names that were asked for, in their order.
    """

    signals: list[Samples]
    messages: list[Message]
    errors: list[str]
    console: str
    arrays: dict[str, Samples] = field(default_factory=dict)
    midi: list[Midi] = field(default_factory=list)

    def sent(self, selector: str, outlet: int | str | None = None) -> list[tuple[Atom, ...]]:
        """The arguments of every message with this selector, from one outlet or from all.

        A word other than bang, float, symbol, list and pointer also finds the lists that begin
        with it.
        """
        messages = [m for m in self.messages if outlet in (None, m.outlet)]
        if selector in BUILT_IN:
            return [m.arguments for m in messages if m.selector == selector]
        return [m.atoms[1:] for m in messages if m.atoms[:1] == (selector,)]

    def received(self, name: str) -> list[Message]:
        """The messages to one of the names in `receive`."""
        return [message for message in self.messages if message.outlet == name]

    @property
    def printed(self) -> list[str]:
        """The console's lines, but for errors and Pd's remarks on them."""
        remark = re.compile(r"error: |verbose\(\d\): ")
        return [line.rstrip() for line in self.console.splitlines() if not remark.match(line)]
