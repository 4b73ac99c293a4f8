"""Values at a random point modulo a large prime: the fingerprints that checks compare."""

from __future__ import annotations

import operator
from collections.abc import Hashable
from fractions import Fraction
from functools import lru_cache
from hashlib import blake2b
from math import prod

from flint import nmod

from reliabsym.algebra.arithmetic import SharingMultiples
from reliabsym.expression.tree import Call, Expr, Packed, Symbol, Varied, Wrapper

# Two different formulas of degree d agree at a random point with probability d/2^62. The primes
# are of no special form, so that no number a user would type is a multiple of one.
PRIMES = (4611686018427387847, 4611686018427387817, 4611686018427387787)


class Modular(SharingMultiples[nmod]):
    """A function that is not rational is a random function of its arguments' values."""

    def __init__(self, attempt: int = 0) -> None:
        self.prime = PRIMES[attempt]
        super().__init__()

    def number(self, value: Fraction) -> nmod:
        if value.denominator == 1:
            return nmod(value.numerator, self.prime)
        return nmod(value.numerator, self.prime) / nmod(value.denominator, self.prime)

    def total(self, terms: list[nmod]) -> nmod:
        return sum(terms, self.zero)

    def product(self, factors: list[nmod]) -> nmod:
        return prod(factors, start=self.one)

    def multiple(self, times: int, value: nmod) -> nmod:
        return value * times

    def power(self, base: nmod, exponent: int) -> nmod:
        if exponent < 0:
            base = operator.truediv(self.one, base)
        return base ** abs(exponent)

    def apply(self, node: Expr, args: list[nmod]) -> nmod:
        if isinstance(node, Packed):
            return nmod(node.at(list(map(int, args)), self.prime), self.prime)
        label = node.label if isinstance(node, (Symbol, Call, Varied)) else hash(node.label)
        return _at_random(self.prime, type(node).__name__, label, *map(int, args))

    def unwrap(self, node: Wrapper, body: nmod) -> nmod:
        # A varied quantity is free while solving, whatever value it takes afterwards.
        return self.apply(node, [body]) if isinstance(node, Varied) else body


@lru_cache(maxsize=4096)
def _at_random(prime: int, *seed: Hashable) -> nmod:
    digest = blake2b(repr((prime, seed)).encode(errors="replace"), digest_size=16).digest()
    return nmod(int.from_bytes(digest), prime)
