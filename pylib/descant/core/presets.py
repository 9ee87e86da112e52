"""The instrument's presets, as keywords for `Harmonizer`."""

from collections.abc import Mapping
from pathlib import Path

from .binding import Setting, call, ffi, lib, text
from .classes import CoreClass
from .errors import DescantError, warn
from .module import Module
from .parameters import read_table, setting_of
from .paths import PathName, feed_file

_INSTRUMENT = lib.dsc_class_named(b"descant-live")


def matching(wanted: str | int, names: Mapping[int, str]) -> list[int]:
    """The one that has this number or name, or else all whose names hold it."""
    word = str(wanted).lower()
    exact = [number for number, name in names.items() if word in (str(number), name.lower())]
    return exact[:1] or [number for number, name in names.items() if word in name.lower()]


def song_in(parameters: Mapping[str, Setting]) -> dict[str, Setting]:
    """What a preset's table follows."""
    return {name: parameters[name] for name in ("key", "scale") if name in parameters}


class Presets:
    """The supplied presets, or those of a file that the instrument has saved."""

    def __init__(self, path: PathName | None = None) -> None:
        self._bank = ffi.gc(ffi.new("dsc_presets *", {"cls": _INSTRUMENT}), lib.dsc_presets_release)
        if path is None:
            call(lib.dsc_presets_read_built_in, self._bank)
        else:
            feed_file(lib.dsc_presets_read, self._bank, Path(path))

    @property
    def names(self) -> dict[int, str]:
        """By number."""
        return {
            number: text(each.name) for number, each in enumerate(self._bank.presets) if each.end
        }

    def number(self, wanted: str | int) -> int:
        """From its number, its name, or a part of its name that only one has."""
        found = matching(wanted, self.names)
        if len(found) != 1:
            known = ", ".join(f"{number} {name}" for number, name in self.names.items())
            raise DescantError(
                f"there is {'more than one' if found else 'no'} preset '{wanted}': {known}"
            )
        return found[0]

    def __getitem__(self, wanted: str | int) -> dict[str, Setting]:
        """By anything that `number` takes."""
        return self.recalled(wanted, {})

    def recalled(self, wanted: str | int, given: Mapping[str, Setting]) -> dict[str, Setting]:
        """As the instrument has it in the song's key, once the `given` controls have been moved."""
        settings = ffi.new("dsc_settings *")
        lib.dsc_settings_init(settings, _INSTRUMENT)
        table, known = read_table(_INSTRUMENT), CoreClass("harmonizer~").parameters
        settings = Module._changed(settings, song_in(given))
        call(lib.dsc_presets_recall, self._bank, self.number(wanted), settings)
        moved = {name: given[name] for name in ("vibrato_rate",) if name in given}
        settings, rows = Module._changed(settings, song_in(given) | moved), enumerate(table)
        # Where a preset names no mode, the instrument's scale does not pick one.
        named = ((i, name) for i, name in rows if settings.chosen[i] or name == "mode")
        return {name: setting_of(settings, i) for i, name in named if name in known}


def preset_named(
    preset: str | int | None, presets: PathName | None, given: Mapping[str, Setting] | None = None
) -> dict[str, Setting]:
    if preset is None and presets is not None:
        warn("--presets has no effect here: add --preset NAME")
    return {} if preset is None else Presets(presets).recalled(preset, given or {})
