"""A search from its start to its end: the clock, the stream of events, cancelling and pausing."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Self

import trio

from anytime.errors import InputError
from anytime.problems import Problem, size_in_bits
from anytime.search.events import Event, State
from anytime.search.kinds import kind_of
from anytime.search.results import Ending, Reason, Result
from anytime.search.run import Run, Signal
from anytime.search.worker import describe_fault
from anytime.search.workers import Workers

# The actors wait while this many events are unread. More smooths bursts; fewer saves memory.
_BACKLOG = 4096
# Every step on a problem counts as taking at least this long, for each bit of the problem squared.
_SECONDS_PER_BIT_SQUARED = 1e-9


@contextmanager
def ungrouped() -> Iterator[None]:
    """Raise the first exception of a nursery's group in place of the group."""
    try:
        yield
    except BaseExceptionGroup as group:
        error: BaseException = group
        while isinstance(error, BaseExceptionGroup):
            error = next(
                (each for each in error.exceptions if not isinstance(each, trio.Cancelled)),
                error.exceptions[0],
            )
        raise error from error.__cause__


class Search:
    """A search. Iterate over it for its events; `result` holds what is proved at any moment."""

    def __init__(self, problem: Problem, state: State | None = None, seconds: float = 0.0) -> None:
        self._kind = kind_of(problem)
        self._state = state or self._kind.state(problem)
        self._listeners: list[Callable[[Event], None]] = []
        self._bulk_listeners: list[Callable[[Sequence[Event]], None]] = []
        self._unread: deque[Event] = deque()
        self._changed = Signal()
        self._scope = trio.CancelScope()
        self._seconds = seconds
        self._began: float | None = None  # While the clock runs.
        self._allowed: float | None = None  # The seconds that were left when it last started.
        self._reason: Reason = "running"
        self._error: str | None = None
        self._run_name: str | None = None
        self._paused = self._over = False

    @property
    def result(self) -> Result:
        return self._state.result(Controls(self).ending)

    def cancel(self) -> None:
        """Stop the search. The events that it has already proved can still be read."""
        self._stop("cancelled")

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Event:
        await trio.lowlevel.checkpoint_if_cancelled()
        await self._changed.until(lambda: self._unread or self._over)
        if not self._unread:
            raise StopAsyncIteration
        if len(self._unread) % 64 == 0:  # Often enough to be fair, and cheap in a flood.
            self._changed.fire()
            await trio.lowlevel.cancel_shielded_checkpoint()
        return self._unread.popleft()

    def _elapsed(self) -> float:
        return self._seconds + (0.0 if self._began is None else time.monotonic() - self._began)

    def _set_clock(self) -> None:
        """Have the clock and the timeout run just while the search does."""
        if self._allowed is None:
            return
        should_run = not (self._paused or self._over)
        if should_run and self._began is None:
            self._began = time.monotonic()
            self._scope.deadline = trio.current_time() + self._allowed
        elif not should_run and self._began is not None:
            self._seconds, self._began = self._elapsed(), None
            self._allowed = self._scope.deadline - trio.current_time()
            self._scope.deadline = math.inf

    def _stop(self, reason: Reason) -> None:
        if self._reason == "running":
            self._reason = reason
        self._scope.cancel()


class Controls:
    """The project's own handle on a `Search`, which keeps the public one small."""

    def __init__(self, search: Search) -> None:
        self.search = search

    @property
    def state(self) -> State:
        return self.search._state

    @property
    def ending(self) -> Ending:
        """How the search stands. Its time includes earlier sittings."""
        search = self.search
        return Ending(search._elapsed(), search._reason, search._error, search._run_name)

    def listen(self, listener: Callable[[Event], None]) -> None:
        """Have a function called with each event, right after it is folded into the state."""
        self.search._listeners.append(listener)

    def listen_in_bulk(self, listener: Callable[[Sequence[Event]], None]) -> None:
        """The same with all the events of one step at once, which is cheaper in a flood."""
        self.search._bulk_listeners.append(listener)

    def stream(self) -> None:
        """Keep the events for a reader of the search, and let that reader hold the actors back."""

        def keep(event: Event) -> None:
            self.search._unread.append(event)
            self.search._changed.fire()

        self.listen(keep)

    def stop(self, reason: Reason) -> None:
        self.search._stop(reason)

    def pause(self, paused: bool) -> None:
        """While paused, no new step begins, and the clock and the timeout stand still."""
        self.search._paused = paused
        self.search._set_clock()
        self.search._changed.fire()

    def name(self, run: str | None) -> None:
        """Say under which name the run is stored."""
        self.search._run_name = run

    async def drive(self, workers: Workers, timeout: float | None) -> None:
        """Run the actors until the state is finished, time is up, or the search is stopped.

        Only an InputError is raised. Any other fault ends the search with the status `error`.
        """
        search = self.search
        search._allowed = math.inf if timeout is None else timeout
        search._set_clock()
        least = _SECONDS_PER_BIT_SQUARED * size_in_bits(self.state.problem) ** 2
        try:
            with ungrouped(), search._scope:
                if not self.state.finished:
                    run = Run(self.state, workers, self._publish, self._may_go_on, least)
                    await search._kind.search(run)
                    assert self.state.finished, "the actors stopped before the end"
            search._stop("timeout")
        except InputError:
            raise
        except Exception as error:
            search._error = describe_fault(error)
        finally:
            search._stop("cancelled")
            search._over = True
            search._set_clock()
            search._changed.fire()

    def _publish(self, events: Sequence[Event]) -> None:
        search, state = self.search, self.state
        folded = []
        try:
            for event in events:
                if state.finished:
                    break
                state.apply(event)
                folded.append(event)
                for listener in search._listeners:
                    listener(event)
        finally:
            for bulk_listener in search._bulk_listeners if folded else ():
                bulk_listener(folded)
        if state.finished:
            search._scope.cancel()

    async def _may_go_on(self) -> None:
        search = self.search
        await search._changed.until(lambda: not search._paused and len(search._unread) <= _BACKLOG)
