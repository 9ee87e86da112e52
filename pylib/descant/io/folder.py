"""Every recording in a folder, on all cores."""

import collections
import contextlib
import os
import signal
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..core import DescantError, PathName, blaming
from ..core.errors import DescantWarning
from .encoding import FORMATS
from .outputs import make_folder

FOREIGN_ENDINGS = (".3gp", ".aac", ".amr", ".m4a", ".mka", ".mkv", ".mov", ".mp4", ".webm", ".wma")
"""Those that only ffmpeg reads."""
SOUND_ENDINGS = (*FORMATS, ".aifc", ".au", ".oga", ".rf64", ".w64", ".wave", *FOREIGN_ENDINGS)


class OutputFolder(NamedTuple):
    """Stands for each recording's own output: its name in `folder`, perhaps with a new ending."""

    folder: PathName
    ending: str | None = None


class Outcome(NamedTuple):
    """What the function returned for one file, or else the `error` that stopped it."""

    source: Path
    result: Any = None
    error: str | None = None
    warnings: tuple[str, ...] = ()


def _recordings_in(folder: Path, endings: Sequence[str]) -> list[Path]:
    with blaming(f"cannot read the folder {folder}"):
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    if found := [path for path in paths if path.suffix.lower() in endings and not path.is_dir()]:
        return found
    raise DescantError(f"{folder} holds no sound files")


def _outputs(sources: Sequence[Path], output: OutputFolder) -> list[Path]:
    """Where a.wav and a.flac would both give a.mid, they give a.wav.mid and a.flac.mid."""
    folder = make_folder(output.folder)
    endings = [
        output.ending or (s.suffix if s.suffix.lower() in FORMATS else ".wav") for s in sources
    ]
    names = [source.stem + ending for source, ending in zip(sources, endings, strict=True)]
    uses = collections.Counter(name.lower() for name in names)
    paths = [
        folder / (name if uses[name.lower()] == 1 else source.name + ending)
        for source, name, ending in zip(sources, names, endings, strict=True)
    ]
    places = [{os.path.realpath(path) for path in each} for each in (paths, sources)]
    shared = folder.samefile(sources[0].parent) and {p.name for p in paths} & {
        s.name for s in sources
    }
    if shared or places[0] & places[1]:
        raise DescantError(f"{folder} is the input; choose another folder for the output")
    return paths


def _stop_once(*_: object) -> None:
    """Only the parent stops a worker, and only once, so that it can tidy up undisturbed."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    raise KeyboardInterrupt


def _work(
    function: Callable[..., Any], source: Path, options: Mapping[str, Any], pipe: Any
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, _stop_once)
    with contextlib.suppress(KeyboardInterrupt), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DescantWarning)
        try:
            result = function(source, **options)
            outcome = Outcome(source, list(result) if isinstance(result, Iterator) else result)
        except Exception as error:
            cause = str(error) if isinstance(error, DescantError) else repr(error)
            outcome = Outcome(source, error=cause if source.name in cause else f"{source}: {cause}")
        pipe.send(outcome._replace(warnings=tuple(dict.fromkeys(str(w.message) for w in caught))))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def process_folder(
    function: Callable[..., Any],
    folder: PathName,
    *,
    jobs: int | None = None,
    endings: Sequence[str] = SOUND_ENDINGS,
    **options: Any,
) -> Iterator[Outcome]:
    """Call `function(file, **options)` for each recording, and yield the outcomes by name.

    An option that is an `OutputFolder` becomes each file's own output. Each file has a process to
    itself, `jobs` of them at once, so even one that crashes a decoder does not stop the rest.
    """
    import multiprocessing
    import multiprocessing.connection

    if jobs is not None and jobs < 1:
        raise DescantError(f"jobs must be 1 or more, not {jobs}")
    sources = _recordings_in(Path(folder), endings)
    outputs = {
        name: _outputs(sources, v) for name, v in options.items() if isinstance(v, OutputFolder)
    }
    waiting = collections.deque(enumerate(sources))
    running: dict[Any, tuple[int, multiprocessing.Process]] = {}
    finished: dict[int, Outcome] = {}

    def start(index: int, source: Path) -> None:
        own = {**options, **{name: paths[index] for name, paths in outputs.items()}}
        answer, pipe = multiprocessing.Pipe(duplex=False)
        with pipe:
            worker = multiprocessing.Process(target=_work, args=(function, source, own, pipe))
            worker.start()
            running[answer] = index, worker

    def collect(answer: Any) -> None:
        index, worker = running[answer]
        try:
            finished[index] = answer.recv()
        except EOFError:
            finished[index] = Outcome(sources[index], error=f"{sources[index]}: its process died")
        worker.join()
        answer.close()
        del running[answer]

    try:
        for index in range(len(sources)):
            while index not in finished:
                while waiting and len(running) < (jobs or _cores()):
                    start(*waiting.popleft())
                for answer in multiprocessing.connection.wait(list(running)):
                    collect(answer)
            yield finished.pop(index)
    finally:
        for _, worker in running.values():
            worker.terminate()
        for answer, (_, worker) in running.items():
            worker.join()
            answer.close()
