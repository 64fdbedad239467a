"""The departures from the paper that the checker can name. Each replaces one small rule."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from reflam.conformance.replay.decrease import Test
from reflam.conformance.replay.rules import Rules, Store
from reflam.conformance.replay.span import Span, greatest
from reflam.conformance.replay.walk import SpanState, Walk
from reflam.records import Iteration


class Departure(NamedTuple):
    """One form of a departure. Forms share an id, and the first is the usual one."""

    id: str
    summary: str
    rules: Rules
    constant: str | None = None  # the name of a number that the log must supply


def _updated_state(walk: Walk) -> SpanState:
    """The state, with the new steps of the coordinates that this iteration has been through."""
    state, done = walk.state, walk.searches
    it = walk.updated(walk.boxes.conclude(state, done, state.x, state.value, walk.p))
    steps = (*it.after.alpha_tilde, *state.alpha_tilde[len(done) :])
    return SpanState(state.k, state.x, state.value, steps, state.d)


def _steps_from_updated_max(walk: Walk) -> Iterator[Span]:
    for i in range(len(walk.state.x)):
        yield walk.boxes.trial_steps(_updated_state(walk), walk.p)[i]


def _kept_unless_all_failed(walk: Walk, it: Iteration[Any], i: int, step: Span) -> Span:
    return step if it.failed else it.searches[i].alpha_bar


def _scaled(factor: Callable[[Walk], Span]) -> Store:
    return lambda walk, it, i, step: factor(walk) * step


def _last_increment(walk: Walk, it: Iteration[Any], i: int, step: Span) -> Span:
    increment: Span = it.searches[i].trials[-2].alpha
    return increment


def _stop_at_cap(walk: Walk, step: int, alpha: Span) -> Span | None:
    return None if step == 5 and walk.exceeds(alpha, walk.constant("cap")) else alpha


def _clip_to_cap(walk: Walk, step: int, alpha: Span) -> Span | None:
    cap = walk.constant("cap")
    if step == 5 and (walk.trials[-1].alpha is cap or not walk.exceeds(cap, walk.trials[-1].alpha)):
        return None
    return cap if alpha is cap or walk.exceeds(alpha, cap) else alpha


def _refuse_past_cap(walk: Walk, test: Test) -> bool | None:
    too_long = test.step == 5 and walk.exceeds(walk.trials[-1].alpha, walk.constant("cap"))
    return False if too_long else None


def _store_at_most_cap(walk: Walk, it: Iteration[Any], i: int, step: Span) -> Span:
    cap = walk.constant("cap")
    return cap if walk.exceeds(step, cap) else step


def _too_many(walk: Walk, made: int) -> bool:
    """Whether `made` trials, with the opening one or two, have used up the expansions."""
    expansions = made - (walk.trials[0].d != walk.trials[made - 1].d) - 1
    limit = walk.constant("expansions")
    # The limit is whole, so it is either at most `expansions` or at least one more.
    if walk.exceeds(walk.span(expansions + 0.5, expansions + 0.5), limit):
        limit.narrow(0, expansions)
        return True
    limit.narrow(expansions + 1, math.inf)
    return False


def _stop_after_some(walk: Walk, step: int, alpha: Span) -> Span | None:
    return None if step == 5 and _too_many(walk, len(walk.trials)) else alpha


def _refuse_after_some(walk: Walk, test: Test) -> bool | None:
    return False if test.step == 5 and _too_many(walk, len(walk.trials) - 1) else None


def _skips(scale: Callable[[Walk], Span]) -> Callable[[Walk, Span], bool]:
    return lambda walk, step: walk.exceeds(walk.constant("threshold") * scale(walk), step)


def _at_most_one(span: Span) -> Span:
    return span.arithmetic.span(min(span.lo, 1.0), min(span.hi, 1.0))


def _skipping() -> Iterator[Departure]:
    scales: dict[str, Callable[[Walk], Span]] = {
        "a threshold": lambda walk: walk.span(1.0, 1.0),
        "threshold*M": lambda walk: walk.state.max_step,
        "threshold*min(1, M)": lambda walk: _at_most_one(walk.state.max_step),
        "threshold*M, with M kept up to date": lambda walk: _updated_state(walk).max_step,
        "threshold*min(1, M), with M kept up to date": lambda walk: _at_most_one(
            _updated_state(walk).max_step
        ),
    }
    stores: dict[str, Store | None] = {
        "keeps that step": lambda walk, it, i, step: it.before.alpha_tilde[i],
        "counts as a failure": None,
    }
    for limit, scale in scales.items():
        for fate, store in stores.items():
            summary = f"a coordinate whose step is below {limit} is skipped, and {fate}"
            rules = Rules(skips=_skips(scale), after_skip=store)
            yield Departure("small-step-skipped", summary, rules, "threshold")


def _other_gamma(*steps: int) -> Departure:
    def change(walk: Walk, test: Test) -> Test:
        return test._replace(gamma=walk.constant("other gamma")) if test.step in steps else test

    summary = f"another gamma is used at Step {' and Step '.join(map(str, steps))}"
    return Departure("other-gamma-in-one-test", summary, Rules(test=change), "other gamma")


def _other_reference(walk: Walk, test: Test) -> Test:
    if test.step != 5:
        return test
    standard = walk.p.linesearch == "standard"
    return test._replace(reference=walk.trials[-2].value if standard else walk.f_y)


def _strict(where: str, *steps: int) -> Departure:
    summary = f"{where} < in place of <=, so an exact tie is refused"
    return Departure("strict-inequality", summary, Rules(strict=steps))


# Where several fit a log, the earliest is named. Those with a free number can fit more, so they
# come late.
DEPARTURES = (
    Departure("other-linesearch", "it uses the other linesearch", Rules(other_linesearch=True)),
    Departure("other-framework", "it uses the other framework", Rules(other_framework=True)),
    _strict("the tests use", 2, 3, 5),
    _strict("Steps 2 and 3 use", 2, 3),
    _strict("Step 5 uses", 5),
    _strict("Step 2 uses", 2),
    _strict("Step 3 uses", 3),
    Departure(
        "no-coupling",
        "alpha_bar is alpha_tilde, without the floor c*max(alpha_tilde)",
        Rules(trial_steps=lambda walk: [greatest(step) for step in walk.state.alpha_tilde]),
    ),
    Departure(
        "max-over-updated-steps",
        "the max in alpha_bar ranges over steps that this iteration has already updated",
        Rules(trial_steps=_steps_from_updated_max),
    ),
    Departure(
        "shrink-only-after-failed-sweep",
        "steps shrink only after a sweep in which every coordinate failed",
        Rules(after_failure=_kept_unless_all_failed),
    ),
    Departure(
        "steps-never-grow",
        "a success stores alpha_bar and not alpha, so the steps never grow",
        Rules(after_success=lambda walk, it, i, step: it.searches[i].alpha_bar),
    ),
    Departure(
        "steps-never-grow",
        "a success leaves alpha_tilde as it was, so the steps never grow",
        Rules(after_success=lambda walk, it, i, step: it.before.alpha_tilde[i]),
    ),
    Departure(
        "expansion-from-last-accepted-point",
        "an expansion is measured from the last accepted point and not from y, and the last "
        "increment is stored",
        Rules(cumulative=True, after_success=_last_increment),
    ),
    Departure(
        "expansion-from-last-accepted-point",
        "an expansion is measured from the last accepted point and not from y",
        Rules(cumulative=True),
    ),
    Departure(
        "step-halved-after-success",
        "a success stores alpha/2 and not alpha",
        Rules(after_success=_scaled(lambda walk: walk.span(0.5, 0.5))),
    ),
    Departure(
        "step-halved-after-success",
        "a success stores theta*alpha and not alpha",
        Rules(after_success=_scaled(lambda walk: walk.p.theta)),
    ),
    Departure(
        "step-halved-after-success",
        "a success stores delta*alpha and not alpha",
        Rules(after_success=_scaled(lambda walk: walk.p.delta)),
    ),
    Departure(
        "rejected-step-stored",
        "a success stores the rejected step alpha/delta and not alpha",
        Rules(after_success=lambda walk, it, i, step: step / walk.p.delta),
    ),
    Departure(
        "direction-forgotten",
        "every linesearch opens along +e_i, whichever direction last succeeded",
        Rules(direction=lambda search: 1),
    ),
    Departure(
        "direction-swapped-after-failure",
        "a failed linesearch returns -d and not d",
        Rules(direction=lambda search: -search.d if search.failed else search.d),
    ),
    Departure(
        "opposite-direction-not-tried",
        "Step 3 is left out",
        Rules(trial=lambda walk, step, alpha: None if step == 3 else alpha),
    ),
    Departure(
        "last-of-equal-best-points",
        "among equal best points it takes the last. The paper leaves this open, and reflam reads "
        "it as the first",
        Rules(last_among_equals=True),
    ),
    Departure(
        "other-reference-value",
        "Step 5 has this linesearch's length, but the other one's reference value",
        Rules(test=_other_reference),
    ),
    Departure(
        "decrease-linear-in-step",
        "the tests ask for gamma*alpha and not gamma*alpha^2",
        Rules(test=lambda walk, test: test._replace(other_length=walk.span(1.0, 1.0))),
    ),
    Departure(
        "capped-expansions",
        "a linesearch stops after a fixed number of expansions",
        Rules(trial=_stop_after_some),
        "expansions",
    ),
    Departure(
        "capped-expansions",
        "after a fixed number of expansions, the next is evaluated and refused",
        Rules(overrule=_refuse_after_some),
        "expansions",
    ),
    Departure("capped-step", "no step past a cap is tried", Rules(trial=_stop_at_cap), "cap"),
    Departure("capped-step", "a step is cut to a cap", Rules(trial=_clip_to_cap), "cap"),
    Departure(
        "capped-step",
        "a step past a cap is evaluated and refused",
        Rules(overrule=_refuse_past_cap),
        "cap",
    ),
    Departure(
        "capped-step",
        "the stored step is cut to a cap",
        Rules(after_success=_store_at_most_cap),
        "cap",
    ),
    *_skipping(),
    *(
        Departure(f"other-{name}", f"{name} is not the one given", Rules(freed=name))
        for name in ("theta", "delta", "alpha0", "c", "gamma")
    ),
    _other_gamma(5),
    _other_gamma(2, 3),
    _other_gamma(2),
    _other_gamma(3),
)
