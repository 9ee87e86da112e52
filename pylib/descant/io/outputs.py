"""The one way to write a file, so that nothing of the user's is lost."""

import contextlib
import os
import re
import stat
from collections.abc import Collection, Iterable, Iterator
from contextvars import ContextVar
from pathlib import Path

from ..core import DescantError, PathName, blaming, cause_of, printable

_SOUND_MARKS = re.compile(rb"RIF[FX]|RF64|riff|FORM|fLaC|OggS|caff|\.snd|ID3|....ftyp", re.DOTALL)
_UTF16_MARKS = (b"\xff\xfe", b"\xfe\xff")
# Each scratch file, and the output that it will become.
_drafts: ContextVar[dict[Path, Path] | None] = ContextVar("drafts", default=None)


@contextlib.contextmanager
def all_or_none() -> Iterator[dict[Path, Path]]:
    """No file that is written within this replaces its old one until all are whole."""
    if (drafts := _drafts.get()) is not None:
        yield drafts
        return
    drafts = {}
    outside = _drafts.set(drafts)
    try:
        yield drafts
        for path in drafts.values():
            check_output(path, [], [path.suffix.lower()], sound=True)
        for scratch, path in reversed(drafts.items()):
            with blaming(f"cannot write {path}"):
                scratch.replace(path.resolve())
    finally:
        _drafts.reset(outside)
        for scratch in drafts:
            with contextlib.suppress(OSError):
                scratch.unlink()


def _scratch_in(folder: Path) -> Path:
    scratch = folder / f".descant-{os.urandom(4).hex()}.part"
    scratch.touch(exist_ok=False)
    return scratch


@contextlib.contextmanager
def replacing(path: Path, sound: bool = False) -> Iterator[Path]:
    """A scratch file that becomes `path` once it is whole, and vanishes otherwise."""
    target = check_output(path, [], [path.suffix.lower()], sound=sound).resolve()
    with all_or_none() as drafts, blaming(f"cannot write {path}"):
        if target in map(Path.resolve, drafts.values()):
            raise OSError("another output is the same file")
        target.parent.mkdir(parents=True, exist_ok=True)
        drafts[scratch := _scratch_in(target.parent)] = path
        yield scratch
        # Some file systems admit that they are full only now.
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            scratch.chmod(target.stat().st_mode)


def write_whole(path: PathName, data: bytes) -> None:
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(data)


def _is_read_only(path: Path) -> bool:
    """The mode counts too, since an administrator is let through whatever it says."""
    writers = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
    return not (os.access(path, os.W_OK) and path.stat().st_mode & writers)


def _check_replaceable(target: Path, sound: bool, text: bool) -> None:
    if not target.is_file():
        raise OSError("it is not a regular file")
    if _is_read_only(target):
        raise OSError("it is read-only")
    with target.open("rb") as file:
        head = file.read(4096)
    if not sound and _SOUND_MARKS.match(head):
        raise OSError("it would replace a recording")
    if text and b"\0" in head and not head.startswith(_UTF16_MARKS):
        raise OSError("it would replace a file that is not text")


def check_output(
    name: PathName,
    sources: Iterable[PathName | None],
    endings: Collection[str] = (),
    *,
    sound: bool = False,
) -> Path:
    """Refuse, before any work is done, an output that cannot or must not be written.

    With no `endings`, the output is text.
    """
    path = Path(name)
    if endings and path.suffix.lower() not in endings:
        raise DescantError(f"cannot write {path}: the name must end in {', '.join(endings)}")
    try:
        target = path.resolve()
        folder = next((above for above in target.parents if above.exists()), Path())
        if not folder.is_dir():
            raise OSError(f"{folder.name} is not a folder")
        if target.exists():
            # Unlike Path's, this takes a chart, which is too long for a name, as no file.
            inputs = (source for source in sources if source and os.path.exists(source))  # noqa: PTH110
            if any(map(target.samefile, inputs)):
                raise DescantError(f"{path} is the input; choose another name for the output")
            _check_replaceable(target, sound, text=not endings)
        # On Windows, a folder's read-only mark does not stop anyone from writing in it.
        if os.name != "nt" and _is_read_only(folder):
            raise OSError("its folder is read-only")
        _scratch_in(folder).unlink()
    except (OSError, RuntimeError) as error:  # the second is a loop of links
        raise DescantError(f"cannot write {path}: {cause_of(error)}") from error
    return path


def make_folder(name: PathName) -> Path:
    with blaming(f"cannot make the folder {name}"):
        Path(name).mkdir(parents=True, exist_ok=True)
    return Path(name)


def csv_text(name: object) -> str:
    """A cell that a spreadsheet will take neither for a formula nor for several cells."""
    text = printable(name)
    guard = "'" if text.lstrip().startswith(("=", "+", "-", "@")) else ""
    return '"' + guard + text.replace('"', '""') + '"'
