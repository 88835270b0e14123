"""How a named tuple carries `fuel` without changing its length."""

from __future__ import annotations

from typing import Any, Self


class WithFuel:
    """A base for named tuples whose `fuel` is an attribute only, like `st_mtime_ns` of `os.stat`.

    Programs that unpack such a tuple, or compare it with a plain one, do not see the fuel.
    """

    fuel: float | None = None
    """The fuel, where it is known."""

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) is True and self.fuel == getattr(other, "fuel", self.fuel)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return super().__hash__()

    def __repr__(self) -> str:
        plain = super().__repr__()
        return plain if self.fuel is None else f"{plain[:-1]}, fuel={self.fuel!r})"

    def _asdict(self) -> dict[str, Any]:
        return {**super()._asdict(), "fuel": self.fuel}  # type: ignore[misc]

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**{**self._asdict(), **changes})
