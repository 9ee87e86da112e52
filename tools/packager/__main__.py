"""Build, check and pack for other platforms. `make package` runs this."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from . import ROOT, PackagingError, archive, contents, crossbuild, inspection, pd_headers, vst3
from .platforms import FLOAT_SIZES, PLATFORMS, Platform


def pack_for_pd(platform: Platform, jobs: int) -> Path:
    dist = ROOT / "dist"
    # An archive from an earlier run must not outlive a build that fails.
    for old in dist.glob(f"{archive.LIBRARY}*({platform.name}-*.dek*"):
        old.unlink()
    crossbuild.build(platform, jobs)
    built = platform.build_folder / archive.LIBRARY
    pd_names = inspection.names_in(pd_headers())
    for name in contents.externals():
        for size in FLOAT_SIZES:
            inspection.check(built / (name + platform.built_suffix(size)), platform, size, pd_names)
    return archive.write(built, platform, dist)


def pack(product: str, platforms: Sequence[str], jobs: int) -> Iterator[Path]:
    if product == "max":
        from .max import package  # It alone needs py2max and the Python package.

        yield package.build(jobs)
    elif product == "vst3":
        yield from vst3.build(jobs)
    else:
        for name in platforms or PLATFORMS:
            yield pack_for_pd(PLATFORMS[name], jobs)


def main() -> None:
    parser = argparse.ArgumentParser(prog="packager", description=__doc__)
    parser.add_argument(
        "platforms", nargs="*", help=f"for Pd; by default all: {' '.join(PLATFORMS)}"
    )
    parser.add_argument("--product", choices=("pd", "max", "vst3"), default="pd")
    parser.add_argument("--jobs", type=int, default=1, help="compilers to run at once")
    options = parser.parse_args()
    if unknown := set(options.platforms) - set(PLATFORMS):
        parser.error(f"{', '.join(sorted(unknown))}: the platforms are {', '.join(PLATFORMS)}")
    try:
        for made in pack(options.product, options.platforms, options.jobs):
            print(f"Wrote {made.relative_to(ROOT)}", flush=True)
    except PackagingError as error:
        sys.exit(f"packager: {error}")


main()
