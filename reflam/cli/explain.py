"""`reflam explain`."""

import argparse
import sys

from reflam.cli.parsing import Exit, UsageError
from reflam.display import fill
from reflam.report.explain import causes, claims, terms
from reflam.report.explain.layout import fitted
from reflam.report.topics import look_up

_ADVICE = (
    "For one of them: reflam explain phi-decrease. A LaTeX label will do too, or a name such as "
    '"Proposition 1". `reflam audit` checks the proofs on this machine, and they then show as '
    '"proved".'
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=explain)
    parser.description = (
        "For a claim, show its statement, each step of its proof beside the code that makes it "
        "true, its machine proof and a small exact run. For a cause, show the rule that it "
        "changes. With no NAME, list them all."
    )
    parser.add_argument(
        "claim",
        nargs="*",
        metavar="NAME",
        help='the id of a claim or of a cause, a LaTeX label, a name such as "Proposition 1", or '
        "a counterexample such as W1",
    )


def explain(arguments: argparse.Namespace) -> Exit:
    if not arguments.claim:
        shown = "\n\n".join([*claims.index(), *causes.index(), fill(_ADVICE)])
    else:
        try:
            shown = "\n\n\n".join(_lessons(" ".join(arguments.claim)))
        except ValueError as error:
            raise UsageError(error) from None
    print(fitted(shown, sys.stdout.encoding or "utf-8"))
    return Exit.OK


def _lessons(name: str) -> list[str]:
    if found := causes.look_up(name):
        return [causes.lesson(found)]
    if (term := name.casefold().replace("_", "-")) in terms.IDS:
        return [terms.lesson(term)]
    return list(map(claims.lesson, look_up(name, (*causes.IDS, *terms.IDS))))
