"""Playing on a sound card, and in pyo. Only `Processor` and `pyo` need the `live` extra at once."""

import importlib
from typing import TYPE_CHECKING

__all__ = ["Processor", "pyo"]

if TYPE_CHECKING:
    from .graph import Processor, pyo
else:

    def __getattr__(name):
        if name in __all__:
            return getattr(importlib.import_module(".graph", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
