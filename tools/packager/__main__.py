"""Build, check and pack the Pd library. `make package` runs this."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from . import ROOT, PackagingError, archive, contents, crossbuild, inspection, pd_headers
from .platforms import FLOAT_SIZES, PLATFORMS, Platform


def package(platform: Platform, jobs: int) -> Path:
    dist = ROOT / "dist"
    # An archive from an earlier run must not outlive a build that fails.
    for old in dist.glob(f"{archive.LIBRARY}*({platform.name}-*.dek*"):
        old.unlink()
    crossbuild.build(platform, pd_headers(), jobs)
    built = platform.build_folder / archive.LIBRARY
    pd_names = inspection.names_in(pd_headers())
    for name in contents.externals():
        for size in FLOAT_SIZES:
            inspection.check(built / (name + platform.built_suffix(size)), platform, size, pd_names)
    return archive.write(built, platform, dist)


def main() -> None:
    parser = argparse.ArgumentParser(prog="packager", description=__doc__)
    parser.add_argument("platforms", nargs="*", help=f"by default all: {' '.join(PLATFORMS)}")
    parser.add_argument("--jobs", type=int, default=1, help="compilers to run at once")
    options = parser.parse_args()
    if unknown := set(options.platforms) - set(PLATFORMS):
        parser.error(f"{', '.join(sorted(unknown))}: the platforms are {', '.join(PLATFORMS)}")
    try:
        for name in options.platforms or PLATFORMS:
            print(f"Building for {name}", flush=True)
            print(f"  {package(PLATFORMS[name], options.jobs).relative_to(ROOT)}", flush=True)
    except PackagingError as error:
        sys.exit(f"packager: {error}")


main()
