"""How far a sweep has come, on standard error."""

import sys
import time
from datetime import timedelta

_REDRAW, _LOG = 0.2, 10.0  # seconds between updates, on a screen and in a log


class Meter:
    """One line that is redrawn on a terminal or in a notebook; elsewhere, a line now and then."""

    def __init__(self) -> None:
        self._stream = stream = sys.stderr
        self._live = stream is not None and (stream.isatty() or "ipykernel" in sys.modules)
        self._start = self._drawn = time.monotonic()
        self._resumed: int | None = None
        self._counts: tuple[int, int | None] = (0, None)
        self._width = 0

    def __call__(self, done: int, total: int | None) -> None:
        first, self._counts = self._resumed is None, (done, total)
        if first:
            self._resumed = done
        if (first and self._live) or time.monotonic() - self._drawn >= (
            _REDRAW if self._live else _LOG
        ):
            self._draw()

    def close(self) -> None:
        if self._width:
            self._draw(last=True)

    def _draw(self, last: bool = False) -> None:
        self._drawn, (done, total) = time.monotonic(), self._counts
        spent, fresh = self._drawn - self._start, done - (self._resumed or 0)
        text = f"{done:,} of {total:,} designs" if total else f"{done:,} designs"
        text += f" in {_clock(spent)}"
        if total and fresh and done < total:
            text += f", about {_clock(spent * (total - done) / fresh)} to go"
        self._width = max(self._width, len(text))
        if self._stream is not None:
            line = f"\r{text:{self._width}}" if self._live else text
            print(line, end="\n" * (last or not self._live), file=self._stream, flush=True)


def _clock(seconds: float) -> timedelta:
    return timedelta(seconds=round(min(seconds, 1e13)))
