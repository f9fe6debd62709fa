"""The border of a panel. The one with the focus is heavy, so that this shows without colour."""

from dataclasses import dataclass

from rich.style import Style
from rich.text import Text

from tui.view.ink import OPEN, PLAIN, STRONG, ink, join


@dataclass(frozen=True)
class Box:
    corners: str
    across: str
    down: str
    style: Style

    def top(self, title: str, width: int) -> Text:
        label = self._label(title, STRONG, width)
        rest = self.across * (width - label.cell_len - 3) + self.corners[1]
        return join(ink(self.corners[0] + self.across, self.style), label, ink(rest, self.style))

    def bottom(self, subtitle: str, width: int) -> Text:
        label = self._label(subtitle, PLAIN, width)
        rest = self.corners[2] + self.across * (width - label.cell_len - 3)
        return join(ink(rest, self.style), label, ink(self.across + self.corners[3], self.style))

    def _label(self, text: str, style: Style, width: int) -> Text:
        if not text or width < 8:
            return Text()
        label = ink(text, style)
        label.truncate(width - 6, overflow="ellipsis")
        return join(" ", label, " ")


AT_REST = Box("╭╮╰╯", "─", "│", Style(color="bright_black"))
FOCUSED = Box("┏┓┗┛", "━", "┃", OPEN)
