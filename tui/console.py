"""Messages, progress, signals and exit codes: what all the commands share of the terminal."""

import os
import re
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum

# Work that is over within this time just prints its result, with no progress and no view.
QUIET_SECONDS = 1.0

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class Exit(IntEnum):
    COMPLETE = 0
    FAULT = 1
    BAD_INPUT = 2
    PARTIAL = 3
    INTERRUPTED = 130


def printable(text: str) -> str:
    """Text in which nothing that a user wrote can act as an escape code."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def show(text: str) -> None:
    """Write results for a person to standard output."""
    print(printable(text))


def tell(message: str) -> None:
    """Write a message to standard error, if that is still there."""
    with suppress(OSError):
        print(_wipe() + printable(message), file=sys.stderr, flush=True)


def _wipe() -> str:
    return "\r\x1b[K" if _can_redraw() else ""


def _can_redraw() -> bool:
    return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def is_in_foreground() -> bool:
    """Whether this process has the terminal, as it does not after `&` or `bg`."""
    try:
        return os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    except OSError:
        return False


def show_progress(line: str) -> None:
    """Redraw the one line of progress, on a terminal. An empty line removes it."""
    with suppress(OSError):
        if _can_redraw():
            width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            print(_wipe() + printable(line)[: width - 1], end="", file=sys.stderr, flush=True)


def clock(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    return (
        f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes >= 60 else f"{minutes}:{rest:02}"
    )


def table(rows: list[list[str]], right: frozenset[int] = frozenset()) -> list[str]:
    """Rows in aligned columns. The last is not padded, so it may be long."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    widths[-1] *= len(widths) - 1 in right
    return [
        "  ".join(
            cell.rjust(width) if place in right else cell.ljust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]


@contextmanager
def stopping_on_signals(stop: Callable[[bool], None], *others: signal.Signals) -> Iterator[None]:
    """Call `stop` on Ctrl-C (with True), on SIGTERM and `others`, and when the terminal closes."""
    # A signal that is ignored, as under nohup, stays ignored.
    heeded = [n for n in (signal.SIGHUP, *others) if signal.getsignal(n) != signal.SIG_IGN]
    numbers = [signal.SIGINT, signal.SIGTERM, *heeded]
    before = [signal.signal(n, lambda number, _: stop(number == signal.SIGINT)) for n in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)
