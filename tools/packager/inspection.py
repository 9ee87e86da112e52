"""Holds each binary to what its name promises."""

import re
from collections.abc import Iterator, Set
from dataclasses import dataclass
from pathlib import Path

from . import PackagingError, binaries
from .platforms import Platform

_SYSTEM_LIBRARIES = {
    # Old versions of glibc define errno in libpthread too.
    "Linux": r"lib[cm]\.so\.6|libpthread\.so\.0",
    "Darwin": r"/usr/lib/libSystem\.B\.dylib",
    "Windows": r"kernel32\.dll|api-ms-win-crt-[-\w]+\.dll",
}
_SYSTEM_NAMES = {"Linux": "glibc", "Darwin": "macOS", "Windows": "Windows"}
# m_pd.h renames class_new in double precision, which is how Pd and deken tell the two apart.
_CLASS_MAKERS = {32: "class_new", 64: "class_new64"}
_PD_DLLS = {32: "pd.dll", 64: "pd64.dll"}
_LINKER_SYMBOLS = {"_mh_dylib_header", "__dso_handle"}


def names_in(pd_headers: Path) -> frozenset[str]:
    """The words of Pd's declarations, and so every symbol that an external may ask it for."""
    texts = (
        (pd_headers / name).read_text("latin-1") for name in ("m_pd.h", "m_imp.h", "g_canvas.h")
    )
    lines = (line for text in texts for line in re.findall(r"^EXTERN [^(;]*", text, re.MULTILINE))
    return frozenset(word for line in lines for word in re.findall(r"\w+", line))


@dataclass(frozen=True)
class Host:
    """What a program asks of a binary that it loads, and the symbols and DLLs that it offers."""

    name: str
    exports: Set[str]
    symbols: Set[str] = frozenset()
    libraries: Set[str] = frozenset()


def _faults_for(host: Host, binary: binaries.Binary, platform: Platform) -> Iterator[str]:
    if (binary.system, binary.cpu) != (platform.system, platform.cpu):
        yield f"is for {binary.system}-{binary.cpu}, not {platform.name}"
        return
    for missing in sorted(host.exports - binary.exports):
        yield f"does not export {missing}"
    if others := binary.exports - host.exports - _LINKER_SYMBOLS:
        yield f"exports {', '.join(sorted(others))}, which could clash with other externals"

    for library in sorted(binary.libraries - host.libraries):
        if not re.fullmatch(_SYSTEM_LIBRARIES[platform.system], library):
            yield f"needs the library {library}"
    if unknown := binary.from_host - host.symbols:
        yield f"needs {', '.join(sorted(unknown))}, which {host.name} does not have"
    if binary.oldest > platform.oldest:
        needed, promised = ("{}.{}".format(*each.oldest) for each in (binary, platform))
        yield f"needs {_SYSTEM_NAMES[platform.system]} {needed}, but must load on {promised}"
    if platform.name == "Darwin-arm64" and not binary.signed:
        yield "has no signature, without which Apple silicon will not load it"


def faults(
    binary: binaries.Binary, name: str, platform: Platform, size: int, pd_names: frozenset[str]
) -> Iterator[str]:
    """Each way in which the binary is not the Pd object `name` for this platform and float size."""
    sizes = [bits for bits, maker in _CLASS_MAKERS.items() if maker in binary.from_host]
    if sizes != [size]:
        yield f"has float size {' and '.join(map(str, sizes)) or 'unknown'}, not {size}"
    setup = f"{name.replace('~', '_tilde')}_setup"
    yield from _faults_for(Host("Pd", {setup}, pd_names, {_PD_DLLS[size]}), binary, platform)


def _refuse(path: Path, platform: Platform, found: Iterator[str]) -> None:
    if lines := [f"{platform.name}: {path.name} {fault}" for fault in found]:
        raise PackagingError("\n".join(lines))


def check(path: Path, platform: Platform, size: int, pd_names: frozenset[str]) -> None:
    name = path.name.partition(".")[0]
    _refuse(path, platform, faults(binaries.read(path), name, platform, size, pd_names))


def check_plugin(path: Path, platform: Platform, host: Host) -> None:
    _refuse(path, platform, _faults_for(host, binaries.read(path), platform))
