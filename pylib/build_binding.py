"""Write the cffi binding for the core's headers, so that importing descant parses no C."""

import sys
from pathlib import Path

import cffi


def main(target: str, *headers: str) -> None:
    lines = "".join(Path(header).read_text(encoding="utf-8") for header in headers).splitlines()
    builder = cffi.FFI()
    builder.cdef("\n".join(line for line in lines if not line.startswith("#")))
    builder.set_source("descant.core._ffi", None)
    builder.emit_python_code(target)
    Path(target).touch()


if __name__ == "__main__":
    main(*sys.argv[1:])
