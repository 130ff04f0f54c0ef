"""What is wrong with someone's input, and where."""

from ..language import say

Path = tuple[str | int, ...]


class FieldError(ValueError):
    """A value that cannot be read. `path` leads to it through keys and list positions."""

    def __init__(self, cause: str, path: Path = ()) -> None:
        super().__init__(cause)
        self.cause = cause
        self.path = path

    @property
    def field(self) -> str:
        return next((part for part in reversed(self.path) if isinstance(part, str)), "")

    def under(self, *parents: str | int) -> "FieldError":
        return FieldError(self.cause, parents + self.path)


class FileError(ValueError):
    """A file that is refused whole."""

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
