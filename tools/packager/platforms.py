"""The platforms that get an archive, and what Pd and deken call them."""

from dataclasses import dataclass
from pathlib import Path

from . import ROOT

FLOAT_SIZES = (32, 64)
Version = tuple[int, int]


@dataclass(frozen=True)
class Platform:
    """`oldest` is the oldest glibc, macOS or Windows that the binaries must load on."""

    system: str
    cpu: str
    oldest: Version

    @property
    def name(self) -> str:
        return f"{self.system}-{self.cpu}"

    @property
    def build_folder(self) -> Path:
        return ROOT / "build/cross" / self.name

    @property
    def zig_target(self) -> str:
        cpu = {"amd64": "x86_64", "arm64": "aarch64"}[self.cpu]
        version = "{}.{}".format(*self.oldest)
        return {
            "Linux": f"{cpu}-linux-gnu.{version}",
            "Darwin": f"{cpu}-macos.{version}",
            "Windows": f"{cpu}-windows-gnu",
        }[self.system]

    def built_suffix(self, float_size: int) -> str:
        """The suffix that CMake gives a binary."""
        if float_size == 32:
            return {"Linux": ".pd_linux", "Darwin": ".pd_darwin", "Windows": ".dll"}[self.system]
        return self.suffix(float_size)

    def suffix(self, float_size: int) -> str:
        """The suffix in an archive. It names the CPU, so that archives can share a folder."""
        if float_size == 32:
            letter = {"Linux": "l", "Darwin": "d", "Windows": "m"}[self.system]
            return f".{letter}_{self.cpu}"
        return f".{self.name.lower()}-{float_size}.{'dll' if self.system == 'Windows' else 'so'}"


PLATFORMS = {
    platform.name: platform
    for platform in (
        Platform("Linux", "amd64", (2, 17)),
        Platform("Linux", "arm64", (2, 17)),
        Platform("Windows", "amd64", (10, 0)),
        Platform("Darwin", "arm64", (11, 0)),
        Platform("Darwin", "amd64", (10, 13)),
    )
}
WINDOWS = PLATFORMS["Windows-amd64"]
MACS = (PLATFORMS["Darwin-amd64"], PLATFORMS["Darwin-arm64"])
