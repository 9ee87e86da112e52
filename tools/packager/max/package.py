"""Builds the externals for Windows and both Macs, and lays out the package."""

import json
import re
import shutil
from pathlib import Path

from .. import ROOT, PackagingError, bundles, contents, crossbuild, inspection
from ..platforms import MACS, WINDOWS, Platform
from . import harmonizer, help, objects
from .drawing import Drawing

FOLDER = ROOT / "build/max/descant"


def _checked(name: str, platform: Platform) -> Path:
    path = platform.build_folder / f"externals/max/{name}.external"
    api = (ROOT / "externals/max/api.h").read_text("utf-8")
    declared = frozenset(re.findall(r"^MAX_\w+ [^(]*?(\w+)\(", api, re.MULTILINE))
    inspection.check_plugin(
        path,
        platform,
        inspection.Host("Max", {"ext_main"}, declared, {"maxapi.dll", "maxaudio.dll"}),
    )
    return path


def _save(drawing: Drawing) -> None:
    """py2max knows only Max's own objects."""
    findings = [
        str(finding)
        for finding in drawing.patcher.lint()
        if not any(f"'{name}'" in finding.message for name in objects.names())
        and finding.code != "W-OFFCANVAS"
    ]
    if findings:
        raise PackagingError("\n".join(findings))
    drawing.patcher.save()


def write_patches(folder: Path) -> None:
    """All that needs no compiler."""
    for part in ("help", "docs/refpages", "extras"):
        (folder / part).mkdir(parents=True)
    for subject in map(objects.MaxObject, objects.names()):
        _save(help.help_patch(subject, folder / "help"))
        help.write_reference(subject, folder / "docs/refpages")
    _save(harmonizer.patch(folder / "extras"))
    unread = shutil.ignore_patterns("descant-presets.txt")
    shutil.copytree(ROOT / "patches/tables", folder / "media", ignore=unread)
    shutil.copy(ROOT / "LICENSE", folder / "license.txt")
    shutil.copy(ROOT / "docs/max.md", folder / "readme.md")
    facts = {
        "name": "descant",
        "version": contents.version(),
        "description": "Track, tune, shift and harmonize a live voice or instrument",
        "max_version_min": "8.2",
        "homepatcher": "descant-harmonizer.maxpat",
    }
    (folder / "package-info.json").write_text(json.dumps(facts, indent=2) + "\n")


def build(jobs: int) -> Path:
    shutil.rmtree(FOLDER, ignore_errors=True)
    for platform in (WINDOWS, *MACS):
        crossbuild.build(platform, jobs, "max")
    write_patches(FOLDER)
    externals = FOLDER / "externals"
    for name in objects.names():
        bundles.write(externals / f"{name}.mxo", "iLaX", [_checked(name, mac) for mac in MACS])
        shutil.copy(_checked(name, WINDOWS), externals / f"{name}.mxe64")
    return FOLDER
