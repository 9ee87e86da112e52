"""Writing any file so that an older one stays whole."""

import contextlib
import os
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from ..core import DescantError, PathName, blaming, cause_of, printable


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that becomes `path` once it is whole, and vanishes otherwise."""
    target = path.resolve()
    scratch = target.with_name(f".descant-{os.urandom(4).hex()}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch(exist_ok=False)
        yield scratch
        # Some file systems admit that they are full only now.
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            scratch.chmod(target.stat().st_mode)
        scratch.replace(target)
    except OSError as error:
        raise DescantError(f"cannot write {path}: {cause_of(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def write_whole(path: PathName, data: bytes) -> None:
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(data)


def check_output(
    name: PathName, sources: Iterable[PathName | None], endings: Collection[str] = ()
) -> Path:
    """Refuse, before any work is done, an output that cannot or must not be written."""
    path = Path(name)
    if endings and path.suffix.lower() not in endings:
        raise DescantError(f"cannot write {path}: the name must end in {', '.join(endings)}")
    try:
        folder = next((above for above in path.resolve().parents if above.exists()), Path())
        if not folder.is_dir():
            raise DescantError(f"cannot write {path}: {folder.name} is not a folder")
        if path.exists() and not path.is_file():
            raise DescantError(f"cannot write {path}: it is not a regular file")
        inputs = [Path(source) for source in sources if source and path.exists()]
        if any(source.exists() and path.samefile(source) for source in inputs):
            raise DescantError(f"{path} is the input; choose another name for the output")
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
