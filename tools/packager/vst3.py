"""The plug-in, as a zip file for each system."""

import shutil
from pathlib import Path

from . import ROOT, bundles, contents, crossbuild, inspection
from .platforms import MACS, PLATFORMS, Platform

_FOLDER = ROOT / "build/vst3"
_ENTRIES = {
    "Linux": {"ModuleEntry", "ModuleExit"},
    "Darwin": {"bundleEntry", "bundleExit"},
    "Windows": {"InitDll", "ExitDll"},
}


def _built(platform: Platform, jobs: int) -> Path:
    crossbuild.build(platform, jobs, "vst3")
    (path,) = platform.build_folder.glob("descant.vst3/Contents/*/descant*")
    exports = {"GetPluginFactory", *_ENTRIES[platform.system]}
    inspection.check_plugin(path, platform, inspection.Host("a VST3 host", exports))
    return path


def build(jobs: int) -> list[Path]:
    shutil.rmtree(_FOLDER, ignore_errors=True)
    bundles.write(_FOLDER / "macOS/descant.vst3", "BNDL", [_built(mac, jobs) for mac in MACS])
    for platform in PLATFORMS.values():
        if platform not in MACS:
            place = _built(platform, jobs).parent
            bundle = _FOLDER / platform.system / "descant.vst3"
            shutil.copytree(place, bundle / "Contents" / place.name)
    archives = []
    for folder in sorted(_FOLDER.iterdir()):
        shutil.copy(ROOT / "LICENSE", folder / "LICENSE.txt")
        name = ROOT / f"dist/descant-{contents.version()}-vst3-{folder.name}"
        archives.append(Path(shutil.make_archive(str(name), "zip", folder)))
    return archives
