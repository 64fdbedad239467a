"""Runs a linesearch with any rules, and notes where each of its paths begins and ends.

Step 5 is cut as loops.py does it. The invariant here is the little that every variant must have.
A lemma brings its own, which linesearch.py proves of the same paths.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from proofs_checks.smt.lemmas.coordinate import AnyCoordinate, Ending, Subject
from proofs_checks.smt.runner.loops import Invariant
from proofs_checks.smt.runner.path import Exploration, Path, Statement
from proofs_checks.smt.runner.symbols import Symbol, Term, choose
from proofs_checks.smt.runner.vectors import Vector
from proofs_checks.smt.setting import any_trials, fields_of, keeps_its_data, line_is_intact, says


class Stage(NamedTuple):
    """A path that is finished. It began at Step 1, or at the head of Step 5 with `before`."""

    call: "AnyCall"
    before: Ending | None
    now: Ending


class Stages:
    """All the paths of a linesearch, by where they end."""

    def __init__(self, subject: Subject) -> None:
        self.accepted: list[Stage] = []  # at the head of Step 5
        self.successes: list[Stage] = []
        self.failures: list[Stage] = []
        # The p of each test, by its γ.
        self.tested_with: dict[object, Any] = {}
        # Step 5 is followed once for each state of the variables that it does not forget.
        self.followed: dict[object, object] = {}
        cases = ("a failure", "a success", f"a pass of {subject.linesearch}_linesearch")
        exploration, wanted = Exploration(subject.solver), () if subject.variant else cases
        exploration.run(lambda path: AnyCall(path, subject, self).run(), wanted)


class AnyCall(AnyCoordinate, Invariant):
    """One call of a linesearch. It is its own oracle, for an unknown f along the coordinate."""

    def __init__(self, path: Path, subject: Subject, stages: Stages) -> None:
        super().__init__(path, subject)
        self._stages, i = stages, self.i
        own, self._d = self.ending(i), self.sign(i)
        path.assume(self.is_step(own.alpha_bar))
        d = self.state.d.at
        self.state.d.at = lambda j: choose(j == i, self._d, d(j))
        self.line = self.code.line.Line(self, self.sweep(i), i, self.f_y(i), own.alpha_bar)
        self._fields_of_line, self._facts = fields_of(self.line), list(path.facts)
        self._zero, self._power = 0 * own.alpha, self.p.one
        # The points where f is known: each step along `sign(i)`, with its gain.
        self._points = [(self._zero, self._zero)]
        self._head: Ending | None = None
        test = self.rules.sufficient

        def sufficient(decrease: Any, step: Any, p: Any) -> Any:
            stages.tested_with[p.gamma.expression] = p
            return test(decrease, step, p)

        self.rules.sufficient = sufficient

    def run(self) -> None:
        path, line, name = self.path, self.line, self.subject.linesearch
        self.code.use(path, {f"{name}_linesearch": self})
        search = self.code.linesearch(name)(line, self.method)
        path.prove(
            "the result is a point on the line, with its true value, and none above f(y)",
            keeps_its_data(search, line),
            search.alpha == 0 if search.failed else search.alpha > 0,
            *self._is_point(search, search.end),
        )
        ended = self._stages.failures if search.failed else self._stages.successes
        ended.append(self._stage(search, search.trials))
        path.reach("a failure" if search.failed else "a success")

    def smoothness(self, along: Ending) -> Iterator[Any]:
        """What a smooth f says of the points that this path knows."""
        slope, points = self.outlooks(self.i)[0].slope, self._points[1:]
        descent = self.code.any_variant.descent
        yield from (says(descent(0, *point, slope, self.lipschitz)) for point in points)
        if self._head is not None:
            turn = 1 if along.ahead.slope.expression is slope.expression else -1
            (near, gained), *further = [(turn * step, gain) for step, gain in points]
            for far, gain in further:
                fall = descent(near, far, gain - gained, turn * slope, self.lipschitz)
                yield ((near >= 0) & (near <= far)).implies(says(fall))

    def value(self, i: Symbol, coordinate: Symbol, /) -> Any:
        inside = self.walls(self.i).hold(self.code, coordinate)
        self.path.prove("f is called along the coordinate, inside the box", i == self.i, inside)
        self._power = self.p.delta * self._power
        return self._learn(coordinate, "gain_tried" if self._head is None else "gain_longer")

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        path, line = self.path, self.line
        forgotten = {"f": line, "method": self.method, "trial": None}
        others = [
            (name, value.expression if isinstance(value, Term) else value)
            for name, value in vars(local).items()
            if name not in forgotten
        ]
        key, facts = (local.trial.d, self._d, *others), tuple(path.facts)
        if self._stages.followed.setdefault(key, facts) != facts or path.aside():
            self._stages.accepted.append(self._stage(local.trial, line.trials))
            path.end()

        path.facts[:], self._points[1:], self._head_d = self._facts, [], local.trial.d
        del path.indices[1:]
        alpha, self._power, count = path.real("alpha"), path.real("power"), path.integer("trials")
        trial, coordinate = any_trials(path, self.code), line.start + self._head_d * alpha
        value = self._learn(coordinate, "gain")
        known = {"alpha": alpha, "d": self._head_d, "value": value, "coordinate": coordinate}
        line.last = last = trial(count - 1)._replace(**known, accepted=True)
        line.trials = Vector(
            count, lambda j: choose(j == count - 1, last, trial(j)), mutable=True, noting=False
        )
        self._head = self._stage(line.last, None).now
        return {**forgotten, "trial": line.last}

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        line, trial = self.line, local.trial
        yield local.f is line and local.method is self.method and line.last is trial
        yield line_is_intact(line, self._fields_of_line)
        yield trial.accepted
        yield (trial.alpha > 0) & (self._power > 0)
        yield from self._is_point(trial, trial.coordinate)
        if isinstance(line.trials, Vector):
            yield line.trials.length >= 1
            yield line.trials.at(line.trials.length - 1) is trial
        else:
            yield line.trials[-1] is trial

    def passed(self, local: Any) -> None:
        self.path.prove("an expansion keeps the direction", local.trial.d == self._head_d)
        self._stages.accepted.append(self._stage(local.trial, self.line.trials))

    def _learn(self, coordinate: Symbol, stem: str) -> Any:
        step, gain = self._d * (coordinate - self.line.start), self.path.real(stem)
        self.path.assume(*(step.equals(t).implies(gain == known) for t, known in self._points))
        self._points.append((step, gain))
        return self.line.f_y - gain

    def _is_point(self, record: Any, coordinate: Symbol) -> Iterator[Statement]:
        """Of a trial, or of a result."""
        step, gain = self._d * (coordinate - self.line.start), self.line.f_y - record.value
        yield type(record.d) is int and abs(record.d) == 1
        yield (coordinate == self.line.start + record.d * record.alpha) & (gain >= 0)
        known: Any = False
        for point in self._points:
            known |= (step == point[0]) & (gain == point[1])
        yield known
        yield self.walls(self.i).hold(self.code, coordinate)

    def _stage(self, record: Any, trials: Any) -> Stage:
        ahead, behind = self.outlooks(self.i)[:: record.d * self._d]
        alpha_bar, gain = self.line.alpha_bar, self.line.f_y - record.value
        now = Ending(alpha_bar, self._zero + record.alpha, gain, self._power, ahead, behind, trials)
        return Stage(self, self._head, now)
