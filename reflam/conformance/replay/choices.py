"""The outcomes that one pass over an iteration takes, where the log's numbers leave several."""

from typing import NamedTuple


class Choice(NamedTuple):
    taken: int
    options: int
    judged: int  # rows that had been matched when it came up


class Choices:
    """Follows a script, and past its end takes the first of each choice."""

    def __init__(self, script: list[int]) -> None:
        self._script = script
        self.made: list[Choice] = []

    def pick(self, options: int, judged: int) -> int:
        index = len(self.made)
        taken = self._script[index] if index < len(self._script) else 0
        self.made.append(Choice(taken, options, judged))
        return taken

    def next_script(self, since: int) -> list[int] | None:
        """The script that alters the latest open choice, of those made at `since` or later."""
        for index in reversed(range(len(self.made))):
            taken, options, judged = self.made[index]
            if judged < since:
                break
            if taken + 1 < options:
                return [*(choice.taken for choice in self.made[:index]), taken + 1]
        return None
