"""The two ways in which the library refuses."""


class InputError(ValueError):
    """A value is not allowed. `field` names it, and `reason` says what is allowed."""

    def __init__(self, field: str, reason: str) -> None:
        super().__init__(field, reason)
        self.field = field
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.field} {self.reason}"


class AccuracyError(ArithmeticError):
    """The method cannot vouch for an answer. The message says what to try."""
