"""The pytest plug-in, which installing descant turns on. Its fixture is `pd`."""

from __future__ import annotations

import os
import re
from collections.abc import Generator
from typing import Any

import pytest
from numpy.typing import ArrayLike

from ..core import PathName
from . import checks, describing, runner, stored
from .launch import Box, folders_of
from .process import PdError, find_pd
from .result import Result

_CONSOLES = pytest.StashKey[list[str]]()
_MOST_CONSOLE_LINES = 200


class Pd:
    """The functions of `descant.pd`, with the project's folders on Pd's path."""

    def __init__(self, request: pytest.FixtureRequest) -> None:
        config = self._config = request.config
        self._path = [*config.getini("pd_path"), config.rootpath]
        self._libraries: list[str] = config.getini("pd_libraries")
        self._here = request.path.parent
        self._failures = config.rootpath / "descant-check"
        self._name = re.sub(r"[^\w~.-]+", "-", request.node.name).strip("-")
        self._consoles = request.node.stash.setdefault(_CONSOLES, [])

    def _with_path(self, keywords: dict[str, Any]) -> dict[str, Any]:
        return {**keywords, "path": [*folders_of(keywords.get("path", ())), *self._path]}

    def _with_libraries(self, keywords: dict[str, Any]) -> dict[str, Any]:
        options = keywords.get("options", ())
        loading = [word for name in self._libraries for word in ("-lib", name)]
        options = options if isinstance(options, str) else [*loading, *options]
        return {**self._with_path(keywords), "options": options}

    def _noted(self, result: Result) -> Result:
        self._consoles.append(result.console)
        return result

    def run(self, box: Box, *inputs: ArrayLike | None, **keywords: Any) -> Result:
        __tracebackhide__ = True
        return self._noted(runner.run(box, *inputs, **self._with_libraries(keywords)))

    def run_patch(self, file: PathName, *inputs: ArrayLike, **keywords: Any) -> Result:
        __tracebackhide__ = True
        return self._noted(runner.run_patch(file, *inputs, **self._with_libraries(keywords)))

    def describe(self, box: Box, **keywords: Any) -> describing.Description:
        __tracebackhide__ = True
        return describing.describe(box, **self._with_libraries(keywords))

    def check(self, box: Box, **keywords: Any) -> checks.Report:
        """Fails the test with the table, if any check fails."""
        __tracebackhide__ = True
        defaults = {"patches": self._failures, "libraries": self._libraries}
        report = checks.check(box, **self._with_path(defaults | keywords))
        if not report:
            pytest.fail(str(report), pytrace=False)
        return report

    def assert_sounds_like(
        self,
        sound: ArrayLike,
        file: PathName | None = None,
        *,
        sample_rate: int = 44100,
        tolerance: float = 1e-5,
    ) -> None:
        """The file is sought from the test's folder, and is by default sounds/TEST.wav."""
        __tracebackhide__ = True
        path = self._here / (file or f"sounds/{self._name}.wav")
        if self._config.getoption("pd_store"):
            stored.store_sound(sound, path, sample_rate)
        if not path.exists():
            pytest.fail(f"there is no {path}: store it with pytest --pd-store", pytrace=False)
        stored.assert_sounds_like(
            sound, path, sample_rate=sample_rate, tolerance=tolerance, failures=self._failures
        )


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("descant", "testing Pd objects")
    group.addoption("--pd-store", action="store_true", help="store the sounds that tests compare")
    group.addoption(
        "--pd-missing",
        choices=("skip", "fail"),
        help="what a test does without Pd; default: fail if the variable CI is set, or else skip",
    )
    parser.addini("pd_path", "folders for Pd to search, besides the root", "paths", [])
    parser.addini("pd_libraries", "libraries for Pd to load", "args", [])


@pytest.fixture
def pd(request: pytest.FixtureRequest) -> Pd:
    """Runs and checks objects in a real Pd: run, run_patch, describe, check, assert_sounds_like."""
    try:
        find_pd()
    except PdError as error:
        problem = str(error)
    else:
        return Pd(request)
    # A wrong PD is a mistake, and a CI job that skipped everything would pass.
    meant = os.environ.get("PD") or os.environ.get("CI", "").lower() not in ("", "0", "false")
    if (request.config.getoption("pd_missing") or ("fail" if meant else "skip")) == "fail":
        pytest.fail(problem, pytrace=False)
    pytest.skip(problem)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    lines = "".join(item.stash.get(_CONSOLES, [])).splitlines()
    if report.failed and lines:
        report.sections.append(("Pd's console", "\n".join(lines[-_MOST_CONSOLE_LINES:])))
