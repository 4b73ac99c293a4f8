"""Checking a claimed formula."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from reliabsym.measures.claims import Verdict, checked
from reliabsym.model.base import Model


def check(model: Model, claim: str, *, set: Mapping[Any, Any] | None = None) -> Verdict:
    """Decide a claim of the form "MEASURE == FORMULA". The verdict is true if it holds.

    `set` puts expressions in place of parameters, or of names that the claim uses for short.

    >>> from reliabsym import example, loads
    >>> bool(check(loads(example("bank")), "mut == 1/(lambda_1 + λ2 + λ₃)"))
    True
    """
    return checked(model, claim, set)
