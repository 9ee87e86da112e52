# The build generates _ffi.py from externals/core/descant.h and offline.h.
from typing import Any

ffi: Any
