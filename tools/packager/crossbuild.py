"""The project's own CMake build, with zig as the compiler for another platform."""

import shlex
import subprocess
from importlib.metadata import distribution
from pathlib import Path

from . import ROOT, PackagingError, pd_headers
from .platforms import FLOAT_SIZES, Platform


def _zig_tool(folder: Path, *arguments: str) -> Path:
    """CMake wants each tool as one program, where zig has subcommands."""
    zig = str(distribution("ziglang").locate_file("ziglang/zig"))
    script = folder / f"zig-{arguments[0]}"
    text = f'#!/bin/sh\nexec {shlex.join([zig, *arguments])} "$@"\n'
    if not script.exists() or script.read_text() != text:
        script.write_text(text)
        script.chmod(0o755)
    return script


def _cmake(platform: Platform, *arguments: str | Path) -> None:
    done = subprocess.run(
        ["cmake", *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    if done.returncode:
        raise PackagingError(f"the build for {platform.name} failed:\n{done.stdout[-4000:]}")


def build(platform: Platform, jobs: int, target: str = "all") -> None:
    """Leaves a target in the build folder. `all` has both precisions of the Pd library."""
    folder = platform.build_folder
    folder.mkdir(parents=True, exist_ok=True)
    settings = {
        "CMAKE_SYSTEM_NAME": platform.system,
        "CMAKE_SYSTEM_PROCESSOR": platform.cpu,
        "CMAKE_C_COMPILER": _zig_tool(folder, "cc", "-target", platform.zig_target),
        "CMAKE_AR": _zig_tool(folder, "ar"),
        "CMAKE_RANLIB": _zig_tool(folder, "ranlib"),
        "CMAKE_DLLTOOL": _zig_tool(folder, "dlltool"),
        "CMAKE_C_FLAGS": "-g0",
        "CMAKE_MODULE_LINKER_FLAGS": "-s",
        "CMAKE_USER_MAKE_RULES_OVERRIDE": Path(__file__).with_name("zig_rules.cmake"),
        "PD_INCLUDE_DIR": pd_headers(),
        "PD_FLOATSIZES": ";".join(map(str, FLOAT_SIZES)),
    }
    definitions = [f"-D{name}={value}" for name, value in settings.items()]
    _cmake(platform, "-S", ROOT, "-B", folder, *definitions)
    _cmake(platform, "--build", folder, "-j", str(jobs), "--target", target)
