"""The answer of `check` and of `conform`."""

from dataclasses import dataclass

from reflam.checking.report import tallies_as_html
from reflam.conformance.fields import ConformanceFields
from reflam.conformance.wording import as_text, entries
from reflam.display import html_table


@dataclass(frozen=True, kw_only=True)
class Conformance(ConformanceFields):
    """A verdict. Its fields are the keys of the JSON, which docs/validate.md describes."""

    def __str__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        rows = [(self.verdict, self.message), *(row for part in entries(self) for row in part)]
        return html_table(rows) + tallies_as_html(self.report)
