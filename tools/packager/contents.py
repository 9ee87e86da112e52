"""What goes into an archive, as read from the tree."""

import re
import tomllib
from pathlib import Path

from . import ROOT, PackagingError

_COMMENT = re.compile(r"^#X text -?\d+ -?\d+ (.*?)(?:, f \d+)?(?<!\\);$", re.MULTILINE | re.DOTALL)


def version() -> str:
    return str(tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"])


def externals() -> list[str]:
    return sorted(source.stem for source in (ROOT / "externals/pd").glob("*.c"))


def describe(help_patch: Path) -> str:
    """The comment that reads `NAME - DESCRIPTION`, or else the first."""
    comments = _COMMENT.findall(help_patch.read_text("utf-8"))
    if not comments:
        raise PackagingError(f"{help_patch.name} has no comment that describes its object")
    comments = [re.sub(r" ?\\([,;])", r"\1", " ".join(text.split())) for text in comments]
    title = f"{help_patch.name.removesuffix('-help.pd')} - "
    return str(next((c for c in comments if c.startswith(title)), comments[0])).removeprefix(title)


def object_list() -> str:
    """deken's format: each object's name, a tab and one line about it."""
    patches = ROOT / "patches"
    helped = {path.name.removesuffix("-help.pd") for path in patches.glob("*-help.pd")}
    if missing := set(externals()) - helped:
        raise PackagingError(f"no help patch describes {', '.join(sorted(missing))}")
    return "".join(f"{name}\t{describe(patches / f'{name}-help.pd')}\n" for name in sorted(helped))


def _files_in(folder: str, place: str) -> dict[str, Path]:
    """Leaves out hidden files and editors' backups."""
    found = {path.relative_to(ROOT / folder): path for path in (ROOT / folder).rglob("*")}
    return {
        f"{place}{name.as_posix()}": path
        for name, path in found.items()
        if path.is_file()
        and not name.name.endswith("~")
        and not any(part.startswith(".") for part in name.parts)
    }


def shared_files() -> dict[str, Path]:
    """Everything but the binaries, by its place in the library's folder."""
    return {
        **_files_in("patches", ""),
        **_files_in("docs", "docs/"),
        "README.md": ROOT / "README.md",
        "LICENSE.txt": ROOT / "LICENSE",
        **_files_in("externals", "src/externals/"),
        **_files_in("patches", "src/patches/"),
        "src/CMakeLists.txt": ROOT / "CMakeLists.txt",
        "src/LICENSE": ROOT / "LICENSE",
    }
