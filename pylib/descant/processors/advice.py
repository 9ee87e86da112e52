"""Settings that would have no effect as the others stand."""

from collections.abc import Iterable, Mapping

from ..core import Module, Setting, warn


def _option(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _remedy(needs: str, settings: Mapping[str, Setting]) -> str | None:
    name, *choices = needs.split()
    if not choices:
        return None if settings[name] else f"add {_option(name)}"
    if choices[0] == "not":
        return (
            f"add a {_option(name)} other than {settings[name]}"
            if settings[name] in choices
            else None
        )
    return None if settings[name] in choices else f"add {_option(name)} {' or '.join(choices)}"


def warn_of_idle(module: Module, given: Iterable[str]) -> None:
    settings = module.settings
    for row in filter(None, map(module._row, given)):
        acts_alone = not row.needs or settings[row.name] == "auto"
        if not acts_alone and (remedy := _remedy(row.needs, settings)):
            warn(f"{_option(row.name)} has no effect here: {remedy}")
