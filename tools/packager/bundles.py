"""macOS bundles, with one binary for both processors."""

import struct
from collections.abc import Sequence
from pathlib import Path
from string import Template

from . import ROOT, contents

_FAT_MAGIC = 0xCAFEBABE
_PAGE_POWER = 14


def universal(slices: Sequence[bytes]) -> bytes:
    """What `lipo` makes: a big-endian index, and then each Mach-O file at the start of a page."""
    page = 2**_PAGE_POWER
    index, body = struct.pack(">2I", _FAT_MAGIC, len(slices)), b""
    for data in slices:
        body += bytes(-len(body) % page)
        cpu, variant = struct.unpack_from("<2I", data, 4)
        index += struct.pack(">5I", cpu, variant, page + len(body), len(data), _PAGE_POWER)
        body += data
    return index.ljust(page, b"\0") + body


def write(bundle: Path, kind: str, slices: Sequence[Path]) -> None:
    """`kind` is the four letters by which a host knows its plug-ins."""
    folder = bundle / "Contents"
    binary = folder / "MacOS" / bundle.stem
    binary.parent.mkdir(parents=True, exist_ok=True)
    binary.write_bytes(universal([path.read_bytes() for path in slices]))
    binary.chmod(0o755)
    facts = Template((ROOT / "externals/bundle.plist").read_text("utf-8")).substitute(
        BUNDLE_NAME=bundle.stem,
        BUNDLE_ID=bundle.name.replace("~", "").replace("_", "-"),
        BUNDLE_TYPE=kind,
        BUNDLE_VERSION=contents.version(),
    )
    (folder / "Info.plist").write_text(facts, "utf-8")
    (folder / "PkgInfo").write_text(f"{kind}????")
