"""deken's format: a zip file of one folder, with its platforms in its name."""

import hashlib
import stat
import zipfile
from collections.abc import Sequence
from pathlib import Path

from . import contents
from .platforms import FLOAT_SIZES, Platform

LIBRARY = "descant"


def name_for(platform: Platform, sizes: Sequence[int] = FLOAT_SIZES) -> str:
    tags = "".join(f"({platform.name}-{size})" for size in sizes)
    return f"{LIBRARY}[v{contents.version()}]{tags}(Sources).dek"


def write(
    built: Path, platform: Platform, folder: Path, sizes: Sequence[int] = FLOAT_SIZES
) -> Path:
    """Pack the binaries in `built`, and put the checksum and the object list beside the archive.

    The precisions share an archive, because deken removes one install to make room for the next.
    """
    files = contents.shared_files() | {
        name + platform.suffix(size): built / (name + platform.built_suffix(size))
        for name in contents.externals()
        for size in sizes
    }
    objects = contents.object_list().encode()
    members = {name: path.read_bytes() for name, path in files.items()} | {"objects.txt": objects}

    folder.mkdir(parents=True, exist_ok=True)
    path = folder / name_for(platform, sizes)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in sorted(members.items()):
            # With no date or mode from the disk, the same files always give the same archive.
            member = zipfile.ZipInfo(f"{LIBRARY}/{name}")
            member.external_attr = (stat.S_IFREG | 0o644) << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    Path(f"{path}.sha256").write_text(hashlib.sha256(path.read_bytes()).hexdigest())
    Path(f"{path}.txt").write_bytes(objects)
    return path
