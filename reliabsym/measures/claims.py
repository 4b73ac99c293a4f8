"""Whether a claimed formula is the model's."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from reliabsym.algebra.balls import constant_value
from reliabsym.algebra.sampling import trial_points
from reliabsym.errors import InputError, LimitError, at, listed, shortened, suggestion
from reliabsym.expression import operations as ops
from reliabsym.expression.names import canonical
from reliabsym.expression.parser import parse
from reliabsym.expression.printer import text_of
from reliabsym.expression.tree import (
    INFINITY,
    ONE,
    Call,
    Expr,
    Symbol,
    symbols_in,
    walk,
)
from reliabsym.measures.planning import Planner
from reliabsym.measures.running import Run
from reliabsym.model.base import Model
from reliabsym.solve.asymptotics import leading_term
from reliabsym.solve.comparison import Agreement, Comparison, Difference, Point
from reliabsym.solve.timed import timed_in


@dataclass(frozen=True)
class Verdict:
    """The outcome of `check`: true if the claim holds."""

    holds: bool
    measure: str
    method: str = ""
    """How the two sides were seen to be equal."""
    point: dict[str, Fraction] = field(default_factory=dict)
    """Values of the parameters at which they differ."""
    model_value: Fraction | float | None = None
    claimed_value: Fraction | float | None = None
    """None where the claim has no real value."""
    leading_in: tuple[str, ...] = ()
    """If the claim is the leading-order approximation, the parameters that it takes as small."""

    def __bool__(self) -> bool:
        return self.holds


class _Claim:
    def __init__(self, model: Model, text: str, settings: Mapping[Any, Any] | None) -> None:
        tree = parse(text)
        if not (isinstance(tree, Call) and tree.name == "=="):
            raise InputError(
                f'`{shortened(text)}` is not a claim. Write it as "availability == μ/(λ + μ)".'
            )
        run = Run(model, None, settings)
        self._planner = planner = Planner(run.scope)
        planner.takes_root_sums = True
        self._written = symbols_in(run.scope.spelt(tree.args[1]))
        self.measure = shortened(text_of(tree.args[0]))
        with at(f"`{self.measure}`"):
            self.left = self._side(tree.args[0])
        known = [*planner.own_symbols]
        with at("the claim"):
            self.right = self._side(tree.args[1])
            self._refuse_strangers(known)
        run.refuse_unknown([*run.scope.settings], "set", planner.own_symbols)

    def _side(self, tree: Expr) -> Expr:
        plan = self._planner.plan(tree)
        if not isinstance(plan, Expr):
            raise InputError("this is not a quantity, so it cannot be compared with a formula.")
        return plan

    def _refuse_strangers(self, known: list[Symbol]) -> None:
        scope = self._planner.scope
        if timed_in(self.right):  # the measure stands on the right, with its own time
            return
        allowed = {*known, *scope.parameters, *symbols_in(self.left)}
        for symbol in symbols_in(self.right):
            if symbol not in allowed:
                names = {canonical(s.name): s.name for s in (*scope.parameters, *known)}
                hint = suggestion(symbol.name, names.values(), "Parameters")
                raise InputError(
                    f'"{symbol.name}" is neither a parameter nor a variable of the measure. {hint} '
                    f"If it is short for something, say so with --set {symbol.name}=…."
                )

    def verdict(self) -> Verdict:
        found = self._compared(self.left, self.right)
        if isinstance(found, Agreement):
            return Verdict(True, self.measure, found.method + self._built_in_values())
        point = {symbol.label: value for symbol, value in found.point.items()}
        return Verdict(False, self.measure, "", point, *found.values, self._leading_in())

    def _built_in_values(self) -> str:
        """A count or a threshold shapes the model, so a claim in it was tried at one value only."""
        shaping = self._planner.scope.model._structural
        values = [f"{s.name} = {text_of(shaping[s])}" for s in self._written if s in shaping]
        return f", but only at {listed(values)}" if values else ""

    def _compared(self, left: Expr, right: Expr) -> Agreement | Difference:
        comparison = Comparison(left, right)
        return comparison.decided(self._points(symbols_in(*comparison.sides)))

    def _points(self, symbols: list[Symbol]) -> Iterator[Point]:
        scope = self._planner.scope
        shown = [s for s in dict.fromkeys([*scope.parameters, *symbols]) if s in symbols]
        conditions = self._planner.subjects.conditions
        defaults = {s: scope.default_of(s) for s in symbols_in(*symbols, *conditions)}
        usual = {
            s: constant_value(v) if v and v is not INFINITY else None for s, v in defaults.items()
        }
        times = [symbol for symbol in symbols if symbol in self._planner.times]
        for point in trial_points(usual, times, conditions) if symbols else [{}]:
            yield {symbol: point[symbol] for symbol in shown}

    def _leading_in(self) -> tuple[str, ...]:
        used = set(symbols_in(self.left))
        symbols = [symbol for symbol in self._planner.scope.parameters if symbol in used]
        rare = self._planner.subjects.conventions.rare
        families: dict[str, list[Symbol]] = {}
        for symbol in symbols:
            families.setdefault(canonical(symbol.name)[0], []).append(symbol)
        coefficients = set(walk(self._planner.subjects.conventions.differences))
        failures = [s for s in symbols if s in rare and s not in coefficients]
        groups = [failures, *families.values(), *([s] for s in failures[:8])]
        for small in filter(None, dict.fromkeys(map(tuple, groups))):
            try:
                term = leading_term(self.left, small)
                if isinstance(self._compared(term, self.right), Agreement):
                    return tuple(symbol.name for symbol in small)
                # `1 - λ/μ` is how an engineer writes the leading term of what is missing from 1.
                if Comparison(term, ONE).is_identity:
                    missing = leading_term(ops.subtract(ONE, self.left), small)
                    if isinstance(
                        self._compared(ops.subtract(ONE, missing), self.right), Agreement
                    ):
                        return tuple(symbol.name for symbol in small)
            except (InputError, LimitError):
                continue
        return ()


def checked(model: Model, claim: str, settings: Mapping[Any, Any] | None) -> Verdict:
    return _Claim(model, claim, settings).verdict()
