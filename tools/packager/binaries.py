"""What an ELF, Mach-O or PE binary is for, and what it needs."""

from dataclasses import dataclass
from pathlib import Path

import lief

from . import PackagingError
from .platforms import Version

_CPUS = {"X86_64": "amd64", "AARCH64": "arm64"}
_UNDEFINED_SECTION = 0


@dataclass(frozen=True)
class Binary:
    """`from_host` are the symbols that no system library is named for, so Pd must have them.

    `oldest` is the oldest glibc, macOS or Windows that it loads on.
    """

    system: str
    cpu: str
    exports: frozenset[str]
    from_host: frozenset[str]
    libraries: frozenset[str]
    oldest: Version
    signed: bool = False


def _cpu(name: str) -> str:
    return _CPUS.get(name, name.lower())


def _read_elf(elf: lief.ELF.Binary) -> Binary:
    versions = [
        tuple(map(int, need.name.removeprefix("GLIBC_").split(".")))
        for library in elf.symbols_version_requirement
        for need in library.get_auxiliary_symbols()
        if isinstance(need.name, str) and need.name.startswith("GLIBC_2")
    ]
    major, minor, *_ = max(versions, default=(0, 0))
    from_host = (
        symbol
        for symbol in elf.dynamic_symbols
        if symbol.name
        and symbol.shndx == _UNDEFINED_SECTION
        and symbol.binding != lief.ELF.Symbol.BINDING.WEAK
        and not (symbol.has_version and symbol.symbol_version.has_auxiliary_version)
    )
    return Binary(
        system="Linux",
        cpu=_cpu(elf.header.machine_type.name),
        exports=frozenset(str(symbol.name) for symbol in elf.exported_symbols),
        from_host=frozenset(str(symbol.name) for symbol in from_host),
        libraries=frozenset(map(str, elf.libraries)),
        oldest=(major, minor),
    )


def _read_macho(macho: lief.MachO.Binary) -> Binary:
    oldest = macho.build_version.minos if macho.has_build_version else macho.version_min.version
    needed = (lib for lib in macho.libraries if lib.command != lib.TYPE.ID_DYLIB)
    from_host = (binding.symbol for binding in macho.bindings if binding.library_ordinal < 0)
    return Binary(
        system="Darwin",
        cpu=_cpu(macho.header.cpu_type.name),
        exports=frozenset(str(symbol.name)[1:] for symbol in macho.exported_symbols),
        from_host=frozenset(str(symbol.name)[1:] for symbol in from_host),
        libraries=frozenset(library.name for library in needed),
        oldest=(oldest[0], oldest[1]),
        signed=macho.has_code_signature,
    )


def _read_pe(pe: lief.PE.Binary) -> Binary:
    imports = {str(library.name).lower(): library.entries for library in pe.imports}
    from_host = (entry for dll in ("pd.dll", "pd64.dll") for entry in imports.get(dll, ()))
    header = pe.optional_header
    return Binary(
        system="Windows",
        cpu=_cpu(pe.header.machine.name),
        exports=frozenset(str(function.name) for function in pe.exported_functions),
        from_host=frozenset(str(entry.name) for entry in from_host),
        libraries=frozenset(imports),
        oldest=(header.major_subsystem_version, header.minor_subsystem_version),
    )


def read(path: Path) -> Binary:
    if not path.is_file():
        raise PackagingError(f"{path.name} was not built")
    lief.logging.disable()
    match lief.parse(path):
        case lief.ELF.Binary() as elf:
            return _read_elf(elf)
        case lief.MachO.Binary() as macho:
            return _read_macho(macho)
        case lief.PE.Binary() as pe:
            return _read_pe(pe)
    raise PackagingError(f"{path.name} is not an ELF, Mach-O or PE binary")
