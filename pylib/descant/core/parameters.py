"""The core's parameter tables, which also give Pd its flags and the command its options."""

from dataclasses import dataclass
from typing import Any

from .binding import Setting, ffi, from_atom, lib, text

_PROMINENCES = ("usual", "basic", "expert", "wiring")


@dataclass(frozen=True)
class Parameter:
    """One row of a table. `allowed` says in words which values it takes.

    A `fixed` parameter can be given only at creation. `needs` is another parameter that must not
    be 0 for this one to act, or that one and the choices that it must have, or `not` have.

    The rest is for interfaces. `prominence` is basic, usual, expert or wiring. A slider's position,
    from 0 to 1, is raised to the power `curve`. `alias` is another name that it takes, and `cc` its
    default MIDI CC. One that is `performed` is of no use for a file, and one `with_hindsight` also
    acts on `track`.
    """

    name: str
    unit: str
    minimum: float
    maximum: float
    default: Setting
    choices: tuple[str, ...]
    allowed: str
    help: str
    is_list: bool
    fixed: bool
    needs: str = ""
    label: str = ""
    group: str = ""
    prominence: str = "usual"
    curve: float = 1
    alias: str = ""
    cc: int | None = None
    moves_latency: bool = False
    performed: bool = False
    with_hindsight: bool = False

    @property
    def default_text(self) -> str:
        if self.is_list:
            return "none"
        return self.default if isinstance(self.default, str) else f"{self.default:g}"

    def description(self, default: str | None = None) -> str:
        return f"{self.help} ({self.allowed}; default {default or self.default_text})"


def setting_of(settings: Any, index: int) -> Setting:
    """A stored value as a user would write it."""
    row = lib.dsc_param_at(settings.cls, index)
    atoms = ffi.new("dsc_atom[]", lib.DSC_MAX_LIST_LENGTH)
    values = [from_atom(atoms[i]) for i in range(lib.dsc_settings_get(settings, index, atoms))]
    if row.type == lib.DSC_LIST_FIELD:
        return tuple(None if value == "-" else value for value in values)
    return int(values[0]) if row.kind == lib.DSC_INTEGER else values[0]


def stored_number(settings: Any, name: str) -> float:
    return float(lib.dsc_settings_value(settings, lib.dsc_param_index(settings.cls, name.encode())))


def _read_row(core_class: Any, index: int) -> Parameter:
    row = ffi.new("dsc_param *", lib.dsc_param_at(core_class, index))
    initial = ffi.new("dsc_settings *")
    lib.dsc_settings_init(initial, core_class)
    allowed = ffi.new("char[256]")
    lib.dsc_describe_range(row, allowed, len(allowed))
    label = ffi.new("char[64]")
    lib.dsc_param_label(row, 0, label, len(label))
    needs = text(row.needs)
    choices = range(int(row.max) + 1 if row.choices else 0)
    return Parameter(
        name=text(row.name),
        unit=text(row.unit),
        minimum=row.min,
        maximum=row.max,
        default=setting_of(initial, index),
        choices=tuple(text(row.choices[i]) for i in choices),
        allowed=text(allowed),
        help=text(row.help),
        is_list=row.type == lib.DSC_LIST_FIELD,
        fixed=row.fixed,
        needs=needs
        if needs and lib.dsc_param_index(core_class, needs.split()[0].encode()) >= 0
        else "",
        label=text(label),
        group=text(row.group),
        prominence=_PROMINENCES[row.prominence],
        curve=lib.dsc_slider_curve(row),
        alias=text(row.alias),
        cc=row.cc.number or None,
        moves_latency=row.moves_latency,
        performed=row.performed,
        with_hindsight=row.with_hindsight,
    )


def read_table(core_class: Any) -> dict[str, Parameter]:
    rows = (_read_row(core_class, index) for index in range(lib.dsc_param_count(core_class)))
    return {row.name: row for row in rows}
