"""How much a closed form may cost. Counted, never timed, so that output is reproducible."""

from __future__ import annotations

from dataclasses import dataclass

from reliabsym import limits
from reliabsym.errors import LimitError


class TooLarge(LimitError):
    def __init__(
        self,
        message: str = "the closed form is past the limit on its size. Ask for the layered "
        "form, or keep fewer parameters symbolic (--form layered, --keep).",
        place: str | None = None,
    ) -> None:
        super().__init__(message, place)


@dataclass
class Budget:
    result_terms: int
    terms: int
    work: int

    @classmethod
    def usable(cls) -> Budget:
        """For a closed form that nobody insisted on."""
        return cls(limits.AUTO_TERMS, limits.AUTO_INTERMEDIATE_TERMS, limits.AUTO_WORK)

    @classmethod
    def utmost(cls) -> Budget:
        return cls(limits.CLOSED_TERMS, limits.CLOSED_TERMS, limits.CLOSED_WORK)

    def spend(self, work: int) -> None:
        self.work -= work
        if self.work < 0:
            raise TooLarge

    def hold(self, terms: int) -> None:
        if terms > self.terms:
            raise TooLarge
