"""Tearing gives what elimination gives, and gives way to it where only that finishes."""

import random
from fractions import Fraction

import pytest
from graphs import family
from reference import RATES, exact_value

import reliabsym as rs
from reliabsym.algebra.budget import Budget, TooLarge
from reliabsym.solve import elimination, tearing


def random_model(seed):
    chance = random.Random(seed)
    size, rates = chance.randint(2, 9), chance.sample(sorted(RATES), chance.randint(1, 4))
    pairs = [(chance.randrange(i), i) for i in range(1, size)]
    pairs += [tuple(chance.sample(range(size), 2)) for _ in range(chance.randint(1, 2 * size))]
    arcs = [(*pair, chance.choice(rates)) for pair in pairs]
    initial = chance.choice([0, {0: "1/3", 1: "2/3"}])
    return rs.MarkovModel(arcs, down=[size - 1], initial=initial)


@pytest.mark.parametrize("seed", range(60))
def test_the_same_reduced_fraction_as_by_elimination(seed, monkeypatch):
    model = random_model(seed)
    measures = ["availability", "mttf", "reach(1)", "laplace(unavailability(t), s)"]
    torn = [result.formula for result in rs.derive_all(model, measures, "closed")]
    monkeypatch.setattr(elimination, "tearing_of", lambda *_: None)
    assert torn == [result.formula for result in rs.derive_all(model, measures, "closed")]


@pytest.mark.parametrize(
    ("name", "size", "torn"), [("coverage", 30, 1), ("pools", 4, 4), ("complete", 5, 4)]
)
def test_few_unknowns_are_torn(name, size, torn, monkeypatch):
    plans = []
    monkeypatch.setattr(
        elimination, "tearing_of", lambda *given: plans.append(tearing.tearing_of(*given))
    )
    rs.derive(family(name, size), "availability")
    assert [len(plan.torn) for plan in plans] == [torn]


@pytest.mark.parametrize("form", ["auto", "closed"])
def test_parts_that_cancel_out_of_the_answer(form):
    """Each loop is left for certain, but the product of their determinants has 3^25 terms."""
    arcs = [("start", ("in", 0), "x"), ("start", "lost", "y")]
    for k in range(25):
        here, aside, onward = ("in", k), ("aside", k), ("in", k + 1)
        arcs += [(here, aside, f"a{k}"), (aside, here, f"b{k}")]
        arcs += [(here, onward, f"c{k}"), (aside, onward, f"d{k}")]
    arcs += [(("in", 25), "won", "u"), (("in", 25), "lost", "v")]
    result = rs.derive(rs.MarkovModel(arcs, initial="start"), "reach(won)", form)
    assert result.form == "closed"
    values = dict(zip("xyuv", map(Fraction, (1, 2, 3, 4)), strict=True))
    assert exact_value(result, values) == Fraction(1, 3) * Fraction(3, 7)


def test_long_coefficients_count_against_the_budget():
    assert rs.derive(family("coverage", 600), "mttf").form == "layered"


def test_an_attempt_that_fails_costs_nothing():
    budget = Budget(10, 10, 100)
    assert budget.attempt(lambda: budget.spend(31) or "done", 30) is None
    assert budget.attempt(lambda: budget.spend(30) or "done", 30) == "done"
    budget.spend(70)
    with pytest.raises(TooLarge):
        budget.spend(1)
