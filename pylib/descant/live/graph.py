"""Any of the processors as an object in a pyo graph. This module needs the `live` extra."""

import collections
import contextlib
import io
import threading
from collections.abc import Iterator
from typing import Any, Generic, TypeVar

import numpy as np

from ..core import DescantError, Module, Setting
from ..core.errors import missing_extra
from ..core.module import Event
from ..core.services import in_place

try:
    # pyo prints advice about a GUI toolkit that nothing here uses.
    with contextlib.redirect_stdout(io.StringIO()):
        import pyo
except ImportError as error:
    raise missing_extra("playing live", "live", error) from error

__all__ = ["Processor", "pyo"]

_MOST_EVENTS = 4096

M = TypeVar("M", bound=Module)


class Processor(pyo.PyoObject, Generic[M]):  # type: ignore[misc]
    """A module as a pyo object, with a stream for each signal outlet of its Pd object.

    `inputs` are pyo objects or numbers. Their streams go to the signal inlets from the left, and
    any inlet left over hears silence. It runs at its own place in pyo's graph, so it adds no delay
    to the module's `latency`, and leaves the server's one callback free.
    """

    def __init__(self, module: M, *inputs: Any, mul: Any = 1, add: Any = 0) -> None:
        if not pyo.serverCreated() or not pyo.serverBooted():
            raise DescantError("boot a pyo server first: pyo.Server().boot()")
        super().__init__(mul, add)
        self._base_objs: list[Any] = []
        signals = [pyo.Sig(each) for each in inputs]
        streams = [stream for signal in signals for stream in signal.getBaseObjects()]
        rate, block = pyo.Sig(0).getSamplingRate(), pyo.Sig(0).getBufferSize()
        if module.sample_rate != rate:
            raise DescantError(
                f"make the module at the server's {rate:g} Hz, not {module.sample_rate:g}"
            )
        if not 0 < len(streams) <= module._inputs:
            takes = f"{module.pd_name} takes {module._inputs} signals"
            raise DescantError(f"{takes}, and was given {len(streams)}; mix(1) makes several one")

        self._module, self._lock = module, threading.Lock()
        self._events = collections.deque[Event](maxlen=_MOST_EVENTS)
        # pyo runs its objects in the order of their creation: fill, call, and then read.
        heard = [pyo.DataTable(block) for _ in streams]
        made = [pyo.DataTable(block) for _ in range(max(1, module._outputs))]
        fills = [pyo.TableFill(stream, table) for stream, table in zip(streams, heard, strict=True)]
        buffers = [np.asarray(table.getBuffer()) for table in heard + made]
        self._process = in_place(module, buffers[: len(heard)], buffers[len(heard) :])
        caller = pyo.CallAlways(self._run)
        self._scan = pyo.TableScan(made, mul, add)
        self._parts = [signals, heard, made, fills, caller]
        self._base_players = caller.getBaseObjects()
        self._base_objs = self._scan.getBaseObjects()

    def _run(self) -> None:
        with self._lock:
            self._events += self._process()

    @contextlib.contextmanager
    def module(self) -> Iterator[M]:
        """The module, for any of its methods. The sound waits meanwhile, so be brief."""
        with self._lock:
            yield self._module

    def change(self, **parameters: Setting) -> None:
        """The module's `set`, from any thread."""
        with self.module() as module:
            module.set(**parameters)

    def events(self) -> list[Event]:
        """The messages that the Pd object would have sent since the last call."""
        return [self._events.popleft() for _ in range(len(self._events))]
