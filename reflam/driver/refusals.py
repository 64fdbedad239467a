"""Finds a coordinate along which the γα² test has kept LAM from going down."""

from dataclasses import dataclass
from typing import Any

from reflam.driver.settings import Settings
from reflam.driver.values import exceeds_rounding
from reflam.numerics import is_finite, show
from reflam.records import Iteration, Search

_LAST_PLACES = 2**-48


@dataclass
class _Account:
    refused: Any = 0  # the largest fall of f that the test refused
    gained: Any = 0  # the sum of the falls that it accepted
    blocked: bool = False  # whether it refused a fall, the last time that f changed


class Refusals:
    """Watches each coordinate until it has gained more than was ever refused along it."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._accounts = {i: _Account() for i in range(len(settings.x0))}

    def hear(self, it: Iteration[Any]) -> None:
        for i, account in list(self._accounts.items()):
            self._enter(account, it.searches[i])
            if account.gained > account.refused:
                del self._accounts[i]

    def doubt(self) -> str | None:
        for i, account in self._accounts.items():
            if account.blocked:
                return (
                    f"lower points along coordinate {i + 1} were refused, since f fell by less "
                    f"than gamma*step^2 (by {show(account.refused, 3)} at most): "
                    "lower gamma, or rescale f or x"
                )
        return None

    def _enter(self, account: _Account, search: Search[Any]) -> None:
        if not search.failed:
            account.gained += search.f_y - search.value
            return
        values = [trial.value for trial in search.trials if is_finite(trial.value)]
        lowest = min(values, default=search.f_y)
        if exceeds_rounding(search.f_y, lowest, _LAST_PLACES, self._settings.f_error):
            account.blocked = lowest < search.f_y
            account.refused = max(account.refused, search.f_y - lowest)
