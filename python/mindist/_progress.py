"""Progress of a run: in a terminal, in a notebook, or to a function."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from ._warn import warn

# A shorter run shows nothing, so that a loop over many codes stays quiet.
SILENT_SECONDS = 1.0
REDRAW_SECONDS = 0.2
BAR_WIDTH = 16


class Progress(NamedTuple):
    """What `progress=` is called with, about twenty times a second and once at the end.

    The function may raise `StopIteration`, after which the run returns its best result so far.
    """

    text: str
    """One line with the bounds and the work so far."""
    lower_bound: int | None
    """What is proven. Both bounds are `None` until they are known, and with `runs=`."""
    upper_bound: int | None
    """The weight of the lightest word. For a CSS code, both concern the sides that are searched."""
    fraction: float | None
    """How much of the nearest limit is used, if there is one."""
    seconds: float
    """The time since the run began."""

    def __str__(self) -> str:
        if self.fraction is None:
            return f"{self.seconds:.0f} s  {self.text}"
        return f"[{'=' * round(self.fraction * BAR_WIDTH):{BAR_WIDTH}}] {self.text}"


class Observer:
    """Takes the library's updates to the user."""

    def __init__(self, progress: Callable[[Progress], object] | bool | None) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError("progress= takes a function, True or False")
        self._progress = progress
        self._start = time.monotonic()
        self._next_drawing = SILENT_SECONDS
        self._display: Terminal | Notebook | None = None

    def update(
        self,
        warning: str | None,
        text: str,
        lower: int | None,
        upper: int | None,
        fraction: float | None,
    ) -> None:
        if warning is not None:
            warn(warning)
        seconds = time.monotonic() - self._start
        now = Progress(text, lower, upper, fraction, seconds)
        if callable(self._progress):
            self._progress(now)
        elif self._progress is not False and seconds >= self._next_drawing:
            self._next_drawing = seconds + REDRAW_SECONDS
            self._display = self._display or open_display(is_demanded=bool(self._progress))
            if self._display:
                self._display.show(str(now))

    def close(self) -> None:
        if self._display:
            self._display.show("")


class Terminal:
    """One line of standard error."""

    def __init__(self) -> None:
        self._width = 0

    def show(self, line: str) -> None:
        from shutil import get_terminal_size

        line = line[: get_terminal_size().columns - 1]
        print(f"\r{line:{self._width}}", end="\r", file=sys.stderr, flush=True)
        self._width = len(line)


class Notebook:
    """One output of the running cell."""

    def __init__(self) -> None:
        from IPython.display import DisplayHandle

        self._handle: Any = DisplayHandle()
        self._handle.display({"text/plain": ""}, raw=True)

    def show(self, line: str) -> None:
        self._handle.update({"text/plain": line}, raw=True)


def open_display(is_demanded: bool) -> Terminal | Notebook | None:
    # Runs side by side would write over each other.
    processes = sys.modules.get("multiprocessing")
    is_child = processes is not None and processes.parent_process() is not None
    if not is_demanded and (is_child or threading.current_thread() is not threading.main_thread()):
        return None
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        return Notebook()
    return Terminal() if sys.stderr and (is_demanded or sys.stderr.isatty()) else None
