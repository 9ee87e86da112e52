"""What the command's modules once offered for building its options."""

from collections.abc import Collection, Mapping
from typing import Any

from ..cli.options import Arguments, Parser, add_rows, rows_of
from ..core import Module

NOT_OPTIONS = ("freeze", "sustain", "report_key", "harmony", "breath", "separate")
HARMONIZER_GROUPS = {
    "harmony": "key mode style voices steps voicing",
    "sound": "dry wet engine humanize",
}
CORRECTOR_GROUPS = {"notes": "key scale tuning", "pull": "retune amount"}


def add_parameters(
    parser: Parser,
    module: type[Module],
    without: Collection[str] = (),
    groups: Mapping[str, str] = {},
    defaults: Mapping[str, str] = {},
) -> None:
    """The rows now name their own groups."""
    add_rows(parser, rows_of(module, *without), **defaults)


def chosen(arguments: Arguments, *names: str) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in names}
