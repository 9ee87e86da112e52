"""What the checks have found."""

import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from ...core import printable

Status = Literal["pass", "note", "FAIL", "skip"]

_WIDTH = 100


class Finding(NamedTuple):
    """The result of one check. A note is of something that may well be meant."""

    check: str
    status: Status
    detail: str
    patch: Path | None = None


@dataclass(frozen=True, repr=False)
class Report:
    """It is true if nothing has failed, and prints as a table. `report["nan"]` is one finding.

    `cpu` is the share of one core that the object takes at 44.1 kHz, if that was measured.
    """

    box: str
    findings: list[Finding]
    cpu: float | None = None

    @property
    def failures(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.status == "FAIL"]

    def __bool__(self) -> bool:
        return not self.failures

    def __getitem__(self, check: str) -> Finding:
        return {finding.check: finding for finding in self.findings}[check]

    def __repr__(self) -> str:
        lines = [f"[{printable(self.box)}]"]
        for check, status, detail, patch in self.findings:
            start = f"  {check:<10} {status}  "
            indent = " " * len(start)
            lines += textwrap.wrap(
                printable(detail), _WIDTH, initial_indent=start, subsequent_indent=indent
            )
            if patch:
                lines.append(f"{indent}see {printable(patch)}")
        return "\n".join(lines)
