"""Errors that say what is wrong with a user's input, and where."""

from ..language import phrase, say

Path = tuple[str | int, ...]

# The fields that a trader most often leaves empty.
_ASKED_FOR = {
    "quantity": phrase("Enter a quantity."),
    "price": phrase("Enter a price."),
    "side": phrase("Choose whether to buy or to sell."),
}


class FieldError(ValueError):
    """A value that cannot be read. `path` holds the keys and list positions that lead to the value."""

    def __init__(self, cause: str, path: Path = ()) -> None:
        super().__init__(cause)
        self.cause = cause
        self.path = path

    @property
    def field(self) -> str:
        return next((part for part in reversed(self.path) if isinstance(part, str)), "")

    @property
    def sentence(self) -> str:
        """The error as a whole sentence. A cause that starts with a small letter has the field as its subject."""
        if self.field in _ASKED_FOR and self.cause == say("is missing"):
            return say(_ASKED_FOR[self.field])
        if not self.cause[:1].islower():
            told = self.cause
        elif self.field:
            told = say("The field '{field}' {cause}", field=self.field, cause=self.cause)
        else:
            told = say("What was sent {cause}", cause=self.cause)
        return told if told.endswith((".", "?", ".)")) else f"{told}."

    def under(self, *parents: str | int) -> "FieldError":
        return FieldError(self.cause, parents + self.path)


class FileError(ValueError):
    """An error that makes the whole file be refused."""

    def __init__(
        self, file: str, cause: str, line: int | None = None, field: str = "", *, in_table: bool = False
    ) -> None:
        where = (
            say("{file}, row {line}", file=file, line=str(line))
            if in_table
            else say("{file}, line {line}", file=file, line=str(line))
        )
        place = file if line is None else where
        super().__init__(f"{place}: {field}: {cause}" if field else f"{place}: {cause}")
