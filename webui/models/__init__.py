from .cases import OwnCase, RoundCase
from .courses import Course, Student
from .journal import Block, Checkpoint, Entry, OrderRow, SampleRow, TradeRow
from .markets import Market, Member, Recording, Round
from .symbols import Symbol
from .traders import Key, Trader

__all__ = [
    "Block",
    "Checkpoint",
    "Course",
    "Entry",
    "Key",
    "Market",
    "Member",
    "OrderRow",
    "OwnCase",
    "Recording",
    "Round",
    "RoundCase",
    "SampleRow",
    "Student",
    "Symbol",
    "TradeRow",
    "Trader",
]
