"""The one shape of every refusal and error."""

from msgspec import Struct


class Problem(Struct):
    """`reason` is for programs and `why` for people. `field` names the value at fault, or is empty."""

    reason: str
    why: str
    field: str
