"""Keeping Python's garbage collector out of the way.

A full collection walks every object, and holds up every thread meanwhile: 60 ms at 100,000 zeros.
A frozen object is not walked. It is still freed with its last reference, unless it is in a cycle.
"""

import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager

# What survives a collection this long is frozen. Less shortens the stalls; more leaks fewer cycles.
_SLOW_SECONDS = 0.015


@contextmanager
def loading() -> Iterator[None]:
    """Collect nothing while modules are imported, and never walk them afterwards."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@contextmanager
def short_collections() -> Iterator[None]:
    """Freeze the survivors of each slow collection.

    It is slow only once many objects have stayed, so a heap that does not grow leaks nothing.
    """
    began = 0.0

    def watch(phase: str, details: dict[str, int]) -> None:
        nonlocal began
        if phase == "start":
            began = time.thread_time()
        elif details["generation"] == 2 and time.thread_time() > began + _SLOW_SECONDS:
            gc.freeze()

    gc.callbacks.append(watch)
    try:
        yield
    finally:
        gc.callbacks.remove(watch)


def thaw() -> None:
    """Let the next full collection walk everything, since a run's state has just been dropped."""
    gc.unfreeze()
