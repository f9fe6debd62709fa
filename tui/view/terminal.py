"""Giving the terminal to a view, and getting it back however the view ends."""

import asyncio
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO, cast

from tui.console import stopping_on_signals
from tui.view.app import View
from tui.view.keyboard import brisk_keys

# A terminal can go, or come back after `fg`, without a signal. It is looked at this often.
_WATCH_SECONDS = 0.25
# These would end the process with the terminal as the view has it.
_FATAL_SIGNALS = (signal.SIGQUIT, signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM, signal.SIGXCPU)
_TAKEN_SIGNALS = (signal.SIGTSTP, signal.SIGCONT, signal.SIGWINCH)


class _Forgiving:
    """A stream that outlives its terminal. Textual would wait for ever on a write that failed."""

    def __init__(self, stream: TextIO, gone: Callable[[], None]) -> None:
        self._stream, self._gone = stream, gone

    def write(self, text: str) -> None:
        self._attempt(self._stream.write, text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, method: Callable[..., object], *arguments: str) -> None:
        try:
            method(*arguments)
        except OSError:
            self._gone()

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)


@contextmanager
def _lent(gone: Callable[[], None]) -> Iterator[None]:
    stream = sys.__stderr__
    handlers = [signal.getsignal(number) for number in _TAKEN_SIGNALS]
    assert stream is not None
    vars(sys)["__stderr__"] = cast(TextIO, _Forgiving(stream, gone))  # Where Textual draws.
    try:
        yield
    finally:
        vars(sys)["__stderr__"] = stream
        for number, handler in zip(_TAKEN_SIGNALS, handlers, strict=True):
            signal.signal(number, handler)


def present(view: View) -> None:
    """Show a view until it is left. A signal to stop, or the loss of the terminal, leaves it."""

    async def show() -> None:
        loop, is_leaving = asyncio.get_running_loop(), False

        def leave(by_key: bool = False) -> None:
            nonlocal is_leaving
            if not is_leaving:
                is_leaving = True
                with suppress(RuntimeError):  # The loop has closed.
                    loop.call_soon_threadsafe(
                        view.action_leave, "interrupted" if by_key else "cancelled"
                    )

        async def keep_watch() -> None:
            while sys.__stdin__ and os.isatty(sys.__stdin__.fileno()):
                view.regain_terminal()
                await asyncio.sleep(_WATCH_SECONDS)
            leave()

        with stopping_on_signals(leave, *_FATAL_SIGNALS), _lent(leave), brisk_keys():
            watch = asyncio.create_task(keep_watch())
            try:
                await view.run_async()
            finally:
                watch.cancel()

    asyncio.run(show())
