"""The instrument's presets, as keywords for `Harmonizer`."""

from __future__ import annotations

from pathlib import Path

from .binding import Setting, c_string, call, ffi, lib, text
from .classes import CoreClass
from .errors import DescantError, warn
from .parameters import read_table, setting_of
from .paths import PathName, read_at_most

_INSTRUMENT = lib.dsc_class_named(b"descant-live")


class Presets:
    """The supplied presets, or those of a file that the instrument has saved."""

    def __init__(self, path: PathName | None = None) -> None:
        self._bank = ffi.gc(ffi.new("dsc_presets *", {"cls": _INSTRUMENT}), lib.dsc_presets_release)
        if path is None:
            call(lib.dsc_presets_read_built_in, self._bank)
        else:
            data = read_at_most(Path(path), lib.DSC_MAX_FILE_BYTES)
            call(lib.dsc_presets_read, self._bank, c_string(Path(path).name), data, len(data))

    @property
    def names(self) -> dict[int, str]:
        """By number."""
        return {
            number: text(each.name) for number, each in enumerate(self._bank.presets) if each.end
        }

    def _number(self, wanted: str | int) -> int:
        word, names = str(wanted).lower(), self.names
        exact = [number for number, name in names.items() if word in (str(number), name.lower())]
        found = exact[:1] or [number for number, name in names.items() if word in name.lower()]
        if len(found) != 1:
            known = ", ".join(f"{number} {name}" for number, name in names.items())
            raise DescantError(
                f"there is {'more than one' if found else 'no'} preset '{wanted}': {known}"
            )
        return found[0]

    def __getitem__(self, wanted: str | int) -> dict[str, Setting]:
        """By its number, its name, or a part of its name that only one has."""
        settings = ffi.new("dsc_settings *")
        lib.dsc_settings_init(settings, _INSTRUMENT)
        call(lib.dsc_presets_recall, self._bank, self._number(wanted), settings)
        rows = enumerate(read_table(_INSTRUMENT))
        named = {
            name: setting_of(settings, i)
            for i, name in rows
            if settings.chosen[i] or name == "mode"
        }
        known = CoreClass("harmonizer~").parameters
        return {name: value for name, value in named.items() if name in known}


def preset_named(preset: str | int | None, presets: PathName | None) -> dict[str, Setting]:
    if preset is None and presets is not None:
        warn("--presets has no effect here: add --preset NAME")
    return {} if preset is None else Presets(presets)[preset]
