"""Textual's driver, made safe under job control.

Textual takes the terminal anew on every SIGCONT, also one that comes with a hang-up or after a
plain SIGSTOP. That leaves threads that never end, and a terminal that is never restored.
"""

from typing import Literal

from textual.drivers.linux_driver import LinuxDriver

from tui.console import is_in_foreground


class Driver(LinuxDriver):
    """After Ctrl-Z and `bg` it keeps off the terminal, so that the search can go on."""

    _mode: Literal["off", "on", "suspended"] = "off"
    _is_changing = False  # The handlers of signals can call in the middle of a change.

    def start_application_mode(self) -> None:
        self._mode, self._is_changing = "on", True
        super().start_application_mode()  # type: ignore[no-untyped-call]
        self._is_changing = False

    def stop_application_mode(self) -> None:
        self._is_changing = True
        if self._mode == "on":
            super().stop_application_mode()
        self._mode, self._is_changing = "off", False

    def suspend_application_mode(self) -> None:
        if self._mode == "on" and not self._is_changing:
            super().suspend_application_mode()
            self._mode = "suspended"

    def resume_application_mode(self) -> None:
        """Called on SIGCONT. After a SIGSTOP the shell has had the terminal, unknown to us."""
        if is_in_foreground():
            self.suspend_application_mode()
            self.regain()

    def regain(self) -> None:
        """Take the terminal again, if it was given up and the process is in the foreground."""
        if self._mode == "suspended" and is_in_foreground():
            self.start_application_mode()
            self._loop.call_soon_threadsafe(self._app.refresh)

    def disable_input(self) -> None:
        if self._mode == "on":
            super().disable_input()

    def write(self, data: str) -> None:
        if self._mode == "on":
            super().write(data)
