"""Tree to SymPy. Only those who ask for `.expr` wait for this."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp

from reliabsym import limits
from reliabsym.errors import LimitError
from reliabsym.expression.names import canonical
from reliabsym.expression.operations import COMPARISONS
from reliabsym.expression.tree import (
    BINDERS,
    Call,
    Dot,
    Expr,
    Infinity,
    Named,
    Number,
    Numeral,
    Power,
    Product,
    Sum,
    Symbol,
    Wrapper,
    find,
    fold,
)
from reliabsym.measures.results import Outcome
from reliabsym.measures.tables import Table
from reliabsym.measures.unsolved import Equations, Generator
from reliabsym.render.layout import StateProbabilities, derivatives_of
from reliabsym.solve.forms import Solution

_FUNCTIONS = {"Gamma": "gamma", "and": "And", "or": "Or", "not": "Not"}
_SAME = ("exp", "log", "sqrt", "sin", "cos", "erf", "erfc", "digamma")
# SymPy sorts the operands of every sum and product by walking them as trees.
_SORTED_NODES = 20_000


def sympy_symbol(name: str, own: Mapping[str, Any]) -> Any:
    """The user's own symbol of that name, or else a positive one."""
    key = canonical(name)
    return own[key] if key in own else sp.Symbol(name, positive=True)


def sympy_answer(answer: object, own: Mapping[str, Any]) -> Any:
    if isinstance(answer, Solution):
        return to_sympy(answer.formula, own)
    if isinstance(answer, Table):
        return [
            {
                column: sympy_answer(cell.answer, own) if isinstance(cell, Outcome) else cell
                for column, cell in zip(answer.columns, row, strict=True)
            }
            for row in answer.rows
        ]
    if isinstance(answer, Generator):
        return sp.ImmutableMatrix(
            [[to_sympy(entry, own) for entry in row] for row in answer.matrix]
        )
    assert isinstance(answer, Equations)
    unknowns = StateProbabilities.of(answer)
    time = to_sympy(unknowns.time, own)
    return [
        sp.Eq(sp.Derivative(to_sympy(function, own), time), to_sympy(side, own))
        for function, side in zip(unknowns.functions, derivatives_of(answer, unknowns), strict=True)
    ]


def to_sympy(root: Expr, own: Mapping[str, Any]) -> Any:
    size, depth = fold(root, _measure)
    if size > limits.SYMPY_NODES or depth > 300:
        raise LimitError(
            "written out as one SymPy expression, this formula is past the limit of "
            f"{limits.SYMPY_NODES:,} nodes. Use `.where` for its layers, or `.lambdify()`."
        )
    calls = find(Call, [root])
    bound = {call.args[1] for call in calls if call.name in BINDERS}
    tidy = size < _SORTED_NODES or not root.holds(Named)

    def convert(node: Expr, args: list[Any]) -> Any:
        if isinstance(node, Numeral):
            return sp.Float(node.text, max(16, len(node.text)))
        if isinstance(node, Number):
            return sp.Rational(node.numerator, node.denominator)
        if isinstance(node, Symbol):
            return sp.Symbol(node.name) if node in bound else sympy_symbol(node.name, own)
        if isinstance(node, Infinity):
            return sp.oo
        if isinstance(node, Wrapper):
            return args[0]
        if isinstance(node, Dot):
            pairs = zip(args[::2], args[1::2], strict=True)
            return sp.Add(*(sp.Mul(a, b, evaluate=tidy) for a, b in pairs), evaluate=tidy)
        if isinstance(node, Sum | Product | Power):
            kind = (
                sp.Add if isinstance(node, Sum) else sp.Mul if isinstance(node, Product) else sp.Pow
            )
            return kind(*map(_as_number, args), evaluate=tidy)
        return _call(node.label, args)

    return fold(root, convert)


def _measure(_: Expr, parts: list[tuple[int, int]]) -> tuple[int, int]:
    return 1 + sum(size for size, _ in parts), 1 + max((depth for _, depth in parts), default=0)


def _call(name: str, args: list[Any]) -> Any:
    if name == "rootsum":
        polynomial, root, term = args
        # The polynomial is known to be irreducible, so SymPy need not factor it again.
        return sp.RootSum._new(sp.PurePoly(polynomial, root), sp.Lambda(root, term), False)
    if name == "integral":
        return sp.Integral(args[0], tuple(args[1:]))
    if name == "inverse_laplace":
        return sp.InverseLaplaceTransform(*args, None)
    if name == "if":
        return sp.Piecewise((args[1], _truth(args[0])), (args[2], True))
    if name in COMPARISONS:
        return sp.Rel(*args, name)
    if name in ("and", "or", "not"):
        args = list(map(_truth, args))
    if name in _SAME or name in _FUNCTIONS:
        return getattr(sp, _FUNCTIONS.get(name, name))(*args)
    return sp.Function(name)(*args)


def _as_number(value: Any) -> Any:
    return value if isinstance(value, sp.Expr) else sp.Piecewise((1, value), (0, True))


def _truth(condition: Any) -> Any:
    return sp.Ne(condition, 0) if isinstance(condition, sp.Expr) else condition
