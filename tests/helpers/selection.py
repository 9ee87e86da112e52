"""A pytest plug-in: which tests `make check` runs, and which ones CI may skip."""

from pathlib import Path

import pytest

TESTS = Path(__file__).parents[1]

# These need more than a compiler and Pd.
NEEDY_FILES = {
    "web": "a browser",
    "hosts": "plug-in hosts and ThreadSanitizer",
    "core/test_abuse.py": "the sanitized build",
    "io/test_formats.py": "ffmpeg",
    "live/test_servers.py": "JACK and PulseAudio",
    "package/test_archive.py": "lief and other Pds",
    "package/test_binaries.py": "lief",
    "pd/test_clicks.py": "Xvfb",
}
# These take seconds each, mostly by trying every class, option or rate.
SLOW_TESTS = {
    "test_a_wheel_built_from_the_sdist_works_outside_the_checkout",
    "test_every_pair_works_or_is_refused",
    "test_the_examples_on_a_page_run",
}
ALLOWED_SKIPS = {"tests/hosts/test_max_package.py": "needs `make package`"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="only what `make check` runs")
    parser.addoption("--strict-skips", action="store_true", help="an unexpected skip is a failure")


def pytest_ignore_collect(collection_path, config):
    needy = collection_path in (TESTS / name for name in NEEDY_FILES)
    return (config.option.quick and needy) or None


def pytest_collection_modifyitems(config, items):
    if config.option.quick:
        config.hook.pytest_deselected(items=[i for i in items if i.originalname in SLOW_TESTS])
        items[:] = [item for item in items if item.originalname not in SLOW_TESTS]


def judged(report, config):
    if config.option.strict_skips and report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[2].removeprefix("Skipped: ")
        if ALLOWED_SKIPS.get(report.fspath) != reason:
            report.outcome, report.longrepr = "failed", f"this may not be skipped here: {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    return judged((yield), item.config)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report(collector):
    return judged((yield), collector.config)
