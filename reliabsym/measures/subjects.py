"""What a model's measures are computed on, for each kind of model."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from reliabsym.algebra.conventions import Conventions
from reliabsym.algebra.derivative import settled
from reliabsym.algebra.sign import definite_sign
from reliabsym.build.graph import Graph
from reliabsym.build.scope import Scope
from reliabsym.expression.tree import Expr, Symbol, symbols_in
from reliabsym.measures import state_graph
from reliabsym.measures.catalogue import Definition
from reliabsym.measures.tables import Table
from reliabsym.model.markov import MarkovModel
from reliabsym.solve.vanishing import jumps_without, must_be_positive


class Subjects:
    """Building one validates the model under the scope."""

    names: tuple[str, ...]
    """Of the measures that it has."""

    def __new__(cls, scope: Scope) -> Subjects:
        if isinstance(scope.model, MarkovModel):
            return super().__new__(GraphSubjects)
        from reliabsym.measures.system_subjects import SystemSubjects

        return super().__new__(SystemSubjects)

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.notes: dict[str, None] = {}
        """What measures have to tell the user."""
        self.tables: dict[Expr, Table] = {}
        """For a plan that is a generating polynomial, its coefficients."""

    @property
    def graph(self) -> Graph:
        """The state graph: the model's own, or the one that its components generate."""
        raise NotImplementedError

    def definition(self, name: str, arguments: int) -> tuple[Any, Definition]:
        """The measure of this name, and what it takes as its first argument."""
        raise NotImplementedError

    def usual_measures(self) -> list[str]:
        raise NotImplementedError

    def is_state(self, name: str) -> bool:
        raise NotImplementedError

    def uses(self, symbol: Symbol) -> bool:
        """Whether the behaviour of the system depends on this symbol."""
        raise NotImplementedError

    @property
    def conventions(self) -> Conventions:
        raise NotImplementedError

    @property
    def conditions(self) -> list[Expr]:
        """What must not be negative for the model to make sense."""
        raise NotImplementedError

    @property
    def chooses_at_values(self) -> bool:
        """Whether a plan rests on a choice, such as an order of routes, made at the values."""
        return False

    @property
    def depends_on_clock(self) -> bool:
        """Whether the model itself names the time."""
        return False

    def must_be_positive(self, plan: Expr) -> list[Expr]:
        """The factors of rates at whose zero the plan's formula may not hold."""
        return []

    def jumps_at_these_values(self, plan: Expr) -> bool:
        """Whether such a factor is being varied about zero."""
        return False


class GraphSubjects(Subjects):
    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        assert isinstance(scope.model, MarkovModel)
        self._graph = Graph(scope.model, scope)
        self.names = tuple(state_graph.MEASURES)

    @property
    def graph(self) -> Graph:
        return self._graph

    def definition(self, name: str, arguments: int) -> tuple[Any, Definition]:
        return self.graph, state_graph.MEASURES[name]

    def usual_measures(self) -> list[str]:
        return state_graph.usual_measures(self.graph)

    def is_state(self, name: str) -> bool:
        return self.graph.is_state_or_label(name)

    def uses(self, symbol: Symbol) -> bool:
        return symbol in self._symbols

    @property
    def conventions(self) -> Conventions:
        return self.graph.conventions

    @property
    def conditions(self) -> list[Expr]:
        return self.graph.conditions

    def must_be_positive(self, plan: Expr) -> list[Expr]:
        return must_be_positive(plan, self.graph.chain)

    def jumps_at_these_values(self, plan: Expr) -> bool:
        chain = self.graph.chain
        gone = {rate for rate in chain.quantities if definite_sign(settled(rate)) == 0}
        return bool(gone) and jumps_without(plan, chain, gone)

    @cached_property
    def _symbols(self) -> frozenset[Symbol]:
        return frozenset(symbols_in(*self.graph.whole.quantities))
