"""Exact reliability formulas from a model of a system, as text, LaTeX and Python.

The names in `__all__` are the public interface. Everything in the subpackages is private.
"""

from importlib import import_module as _import_module
from importlib.util import find_spec as _find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reliabsym.api.public import *  # noqa: F403
else:
    # On first use, so that a command imports only what it needs.
    def __getattr__(name: str) -> object:
        if name.isidentifier() and not _find_spec(f"reliabsym.{name}"):
            public = _import_module("reliabsym.api.public")
            if name == "__all__" or name in public.__all__:
                return globals().setdefault(name, getattr(public, name))
        raise AttributeError(f"module 'reliabsym' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(_import_module("reliabsym.api.public").__all__)
