"""Generated code at the edges of time, against SciPy's distributions and plain probability."""

import math

import numpy as np
import pytest
from running import module_from
from scipy import integrate, stats

import reliabsym as rs

LAWS = {
    "λ": stats.expon(scale=100),
    "erlang(3, λ)": stats.gamma(3, scale=100),
    "weibull(scale=a, shape=k)": stats.weibull_min(1.5, scale=100),
    "weibull(scale=50, shape=1.01)": stats.weibull_min(1.01, scale=50),
    "lognormal(mu=4, sigma=0.5)": stats.lognorm(0.5, scale=math.exp(4)),
}
FORMS = ["closed", "layered"]


def in_series(law, **more):
    """With an element of constant hazard 0.02, and one that works with probability 0.9."""
    return rs.SystemModel(
        {"A": {"fail": law}, "B": {"fail": "0.02"}, "C": {"p": "p"}},
        works="A and B and C",
        parameters={"λ": 0.01, "a": 100, "k": 1.5, "p": 0.9, "years": 1},
        **more,
    )


def code(model, measure, form="auto", **options):
    return rs.derive(model, measure, form, **options).lambdify()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("law", LAWS)
def test_a_mean_over_no_time_is_the_value_at_the_start(law, form):
    total, _ = integrate.quad(lambda t: 0.9 * LAWS[law].sf(t) * math.exp(-0.02 * t), 0, 30)
    mean = code(in_series(law), "mean_availability(t)", form)
    assert mean(t=[0, 30]) == pytest.approx([0.9, total / 30], rel=1e-8)
    assert code(in_series(law), "mean_unavailability(t)", form)(t=0) == pytest.approx(0.1)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("law", LAWS)
def test_the_hazard_at_the_start_is_the_density_there(law, form):
    times = np.array([0, 30])
    hazard = code(in_series(law), "hazard(t)", form)
    expected = LAWS[law].pdf(times) / LAWS[law].sf(times) + 0.02
    assert hazard(t=times) == pytest.approx(expected, rel=1e-10)
    assert hazard(t=0) == pytest.approx(expected[0], rel=1e-10)


def test_the_shape_of_a_weibull_decides_its_hazard_at_the_start():
    hazard = code(in_series("weibull(scale=a, shape=k)"), "hazard(t)")
    early, constant, ageing = hazard(t=0, k=[0.5, 1, 3])
    assert not math.isfinite(early)
    assert (constant, ageing) == pytest.approx((0.03, 0.02))


@pytest.mark.parametrize(
    ("keep", "start"), [(None, {"years": 0}), (["T", "p"], {"T": 0}), (["years"], {"years": 0})]
)
def test_a_time_may_be_a_defined_name_in_another_measure(keep, start):
    measures = {"PFD": "mean_unavailability(T)", "total": "2*PFD + T"}
    model = in_series("λ", define={"T": "8760*years"}, measures=measures)
    assert code(model, "total", keep=keep)(**start) == pytest.approx(0.2)


def test_a_derivative_by_the_shape_vanishes_at_the_start():
    slope = code(in_series("weibull(scale=a, shape=k)"), "diff(reliability(t), k)")
    x = 0.3
    expected = -0.9 * math.exp(-0.6 - x**1.5) * x**1.5 * math.log(x)
    assert slope(t=[0, 30]) == pytest.approx([0, expected], rel=1e-10)


def drifting(q, fails="A or B"):
    return rs.SystemModel(
        {"A": {"q": q}, "B": {"fail": "λ"}, "C": {"fail": "λ"}},
        fails=fails,
        time="t",
        parameters={"c": 0.1, "λ": 0.01},
    )


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("fails", ["A or B", "A or spare(B, C)"])
@pytest.mark.parametrize("q", ["c*t", "1 - c*t"])
def test_a_probability_in_the_time_holds_up_to_its_bound(q, fails, form):
    reliability = code(drifting(q, fails), "reliability(t)", form)
    times = np.array([0, 4, 10])
    # A spare with no dormancy factor is hot, so the pair is in parallel.
    rest = 1 - stats.expon(scale=100).cdf(times) ** (2 if "spare" in fails else 1)
    works = 1 - times / 10 if q == "c*t" else times / 10
    assert reliability(t=times) == pytest.approx(works * rest, rel=1e-9)
    for beyond in ({"t": 10.001}, {"t": [1, 11, 2]}, {"t": 4, "c": 0.3}):
        with pytest.raises(rs.InputError, match="probability of A is outside"):
            reliability(**beyond)


@pytest.mark.parametrize(
    "measure", ["mean_availability(t)", "availability(2*t)", "raw(B, t)", "branches(z, t)"]
)
def test_code_refuses_the_times_that_a_value_refuses(measure):
    components = {"A": {"q": "t/10"}, "B": {"p": 0.9}}
    model = rs.SystemModel(components, branches=["A", "B"], time="t")
    values = {"z": 1} if "z" in measure else {}
    function = code(model, measure)
    assert function(t=3, **values) == pytest.approx(rs.evaluate(model, measure, {"t": 3} | values))
    with pytest.raises(rs.InputError, match="outside"):
        rs.evaluate(model, measure, {"t": 12} | values)
    with pytest.raises(rs.InputError, match="outside"):
        function(t=12, **values)


def test_each_function_of_a_module_has_its_own_bounds():
    measures = {"R": "reliability(t)", "Q": "unreliability(t)", "rest": "probability(up(B), t)"}
    module = module_from(rs.derive_all(drifting("c*t"), measures).render("python"))
    assert module["rest"](t=20) == pytest.approx(math.exp(-0.2))
    for function in (module["R"], module["Q"]):
        with pytest.raises(ValueError, match="outside"):
            function(t=20)


def test_the_cells_of_a_table_are_bounded_too():
    model = rs.SystemModel({"A": {"q": "t/10"}, "B": {"q": 0.5}}, fails="A or B", time="t")
    causes = code(model, "causes(t)")
    assert sum(row["probability"] for row in causes(t=4)) == pytest.approx(1 - 0.6 * 0.5)
    with pytest.raises(rs.InputError, match="outside"):
        causes(t=12)
