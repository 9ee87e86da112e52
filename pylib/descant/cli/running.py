"""Running a command on one file, with its progress, or on a folder."""

import contextlib
import os
import sys
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..core import DescantError, printable, warn
from ..core.errors import DescantWarning
from ..io.blocks import Progress
from ..io.encoding import FORMATS
from ..io.folder import OutputFolder, process_folder
from ..io.outputs import csv_text
from ..io.recording import Recording
from . import complain
from .options import Arguments, Command
from .pipes import PIPE, piped

_LONG_FILE_FRAMES = 2_000_000
_QUIET_SECONDS = 0.5


@contextlib.contextmanager
def _progress(label: str) -> Iterator[Progress]:
    """A bar on a terminal, or a line for each quarter in a log. Short jobs show nothing."""
    started, quarters = time.monotonic(), 0
    bar: Any = None

    def show(done: int, total: int) -> None:
        nonlocal quarters, bar
        if total < _LONG_FILE_FRAMES and time.monotonic() - started < _QUIET_SECONDS:
            return
        if sys.stderr.isatty():
            bar = bar or stack.enter_context(_bar(label))
            bar.update(bar.task_ids[0], completed=done, total=total)
        elif 4 * done // total > quarters:
            quarters = 4 * done // total
            print(f"{label}: {25 * quarters}%", file=sys.stderr)

    with contextlib.ExitStack() as stack:
        yield show


def _bar(label: str) -> Any:
    import rich.console
    import rich.markup
    import rich.progress

    console = rich.console.Console(stderr=True)
    bar = rich.progress.Progress(console=console, transient=True, redirect_stdout=False)
    bar.add_task(rich.markup.escape(label))
    return bar


def _with_channel(arguments: Arguments) -> Arguments:
    choices: list[Any] = [getattr(arguments, name, None) for name in ("channel", "sound_track")]
    if "source" not in arguments or choices == [None, None]:
        return arguments
    return Arguments(**{**vars(arguments), "source": Recording(arguments.source, *choices)})


def _run_file(command: Command, arguments: Arguments) -> int:
    if arguments.endings:
        raise DescantError("--format is for a folder: a file's own name chooses its format")
    if getattr(arguments, "jobs", None):
        warn("--jobs has no effect here: it is for a folder")
    label = printable(arguments.source.name) if "source" in arguments else ""
    with _progress(label) as progress:
        # A table that scrolls past is its own sign of progress.
        shown = None if command.columns and sys.stdout.isatty() else progress
        text = command.run(_with_channel(arguments), shown)
        if isinstance(text, Iterator):
            sys.stdout.writelines(text)
    sys.stdout.writelines(line.replace(arguments.hidden, "") for line in text)
    return 0


def _text_for(source: Path, arguments: Arguments, **outputs: Path) -> str:
    command = arguments.command
    own = Arguments(**{**vars(arguments), **outputs, "source": source, "table_row": True})
    return "".join(command.run(_with_channel(own), None))


def _folders(command: Command, arguments: Arguments) -> dict[str, OutputFolder]:
    """Unless an ending is chosen, sound keeps its own and the rest get their first."""
    wanted = [f".{ending.lower().lstrip('.')}" for ending in arguments.endings]
    folders = {}
    for name, endings in command.outputs.items():
        if folder := getattr(arguments, name):
            if folder.suffix.lower() in endings and not folder.is_dir():
                raise DescantError(
                    f"{arguments.source}: Is a directory, so {folder} must be one too"
                )
            usual = None if endings is FORMATS else next(iter(endings))
            folders[name] = OutputFolder(folder, next((e for e in wanted if e in endings), usual))
    for ending in sorted(set(wanted) - {output.ending for output in folders.values()}):
        raise DescantError(f"none of the outputs can end in {ending}")
    return folders


def _run_folder(command: Command, arguments: Arguments) -> int:
    outputs: dict[str, Any] = _folders(command, arguments)
    outputs |= {"jobs": arguments.jobs, "endings": command.endings, "arguments": arguments}
    files = failures = 0
    for source, text, error, cautions in process_folder(_text_for, arguments.source, **outputs):
        if command.columns and files == 0:
            print(f"file,{command.columns}")
        files, failures = files + 1, failures + (error is not None)
        for message in (*cautions, *([error] if error else [])):
            complain(message)
        name = f"{csv_text(source.name)}," if command.columns else f"{printable(source.name)}: "
        sys.stdout.writelines(name + line for line in (text or "").splitlines(keepends=True))
        sys.stdout.flush()
    if failures:
        complain(f"{failures} of {files} files failed")
    return 1 if failures else 0


def run(arguments: Arguments) -> int:
    """Returns the exit status."""
    is_folder = "source" in arguments and os.path.isdir(arguments.source)  # noqa: PTH112
    if is_folder and getattr(arguments, "target", None) == PIPE:
        raise DescantError(f"{arguments.source} is a folder, and cannot go into a pipe")
    # The folder of a pipe's file means nothing to the user.
    arguments.hidden = ""
    with warnings.catch_warnings(), piped(arguments):
        warnings.simplefilter("default", DescantWarning)
        warnings.showwarning = lambda text, *_, **__: complain(
            str(text).replace(arguments.hidden, "")
        )
        try:
            status = (_run_folder if is_folder else _run_file)(arguments.command, arguments)
        except DescantError as error:
            raise DescantError(str(error).replace(arguments.hidden, "")) from error
    sys.stdout.flush()
    return status
