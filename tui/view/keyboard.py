"""Two waits of Textual's that would each hold up a key for a tenth of a second or more.

Its reader looks at the clock only when a 0.1 s wait for input runs out. That delays a lone `esc`,
and it waits twice more before it ends. It has no setting for this, so its selector is replaced.
"""

import os
import selectors
from collections.abc import Iterator
from contextlib import contextmanager
from types import SimpleNamespace

from textual import constants
from textual.drivers import linux_driver

# What follows ESC within this time belongs to the same key. A slow link may need more: ESCDELAY.
_ESCAPE_SECONDS = 0.02


class _Selector(selectors.SelectSelector):
    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        return super().select(min(constants.ESCAPE_DELAY, 0.1)) if self.get_map() else []


@contextmanager
def brisk_keys() -> Iterator[None]:
    delay = constants.ESCAPE_DELAY
    vars(constants)["ESCAPE_DELAY"] = delay if "ESCDELAY" in os.environ else _ESCAPE_SECONDS
    vars(linux_driver)["selectors"] = SimpleNamespace(
        **vars(selectors) | {"SelectSelector": _Selector}
    )
    try:
        yield
    finally:
        vars(constants)["ESCAPE_DELAY"], vars(linux_driver)["selectors"] = delay, selectors
