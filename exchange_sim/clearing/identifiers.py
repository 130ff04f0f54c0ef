"""Checks a symbol's ISIN and settlement cycle, and counts the ISINs that each issuer has used."""

from collections import Counter
from collections.abc import Iterable

from ..engine.symbols import Symbol
from .refusals import check_count, refusal

LONGEST_CYCLE = 10
# After its issuer code a CUSIP numbers the issue with two characters: digits, or letters other than I and O.
ISINS_PER_ISSUER = 34 * 34
WARNING_PERCENT = 80
CUSIP_COUNTRIES = ("CA", "US")


def check_symbol(symbol: Symbol, listed: Iterable[Symbol]) -> None:
    check_count(symbol.settlement_days, "settlement_days", LONGEST_CYCLE, least=0)
    if symbol.isin is None:
        return
    # Imported here, because stdnum is slow to load and most symbols have no ISIN.
    from stdnum import isin
    from stdnum.exceptions import InvalidChecksum, ValidationError

    try:
        if isin.validate(symbol.isin) != symbol.isin:
            raise refusal("isin", "isin")
    except InvalidChecksum:
        raise refusal("isin", "check_digit") from None
    except ValidationError:
        raise refusal("isin", "isin") from None
    for other in listed:
        if other.isin == symbol.isin and other.symbol != symbol.symbol:
            raise refusal("isin", "isin_taken", symbol=other.symbol)


def isins_by_issuer(isins: Iterable[str]) -> Counter[str]:
    """An issuer code is the first six characters of the CUSIP inside a Canadian or American ISIN."""
    return Counter(one[2:8] for one in set(isins) if one.startswith(CUSIP_COUNTRIES))


def is_running_out(used: int) -> bool:
    """CDS's issuer code warning report: 80% of the possible ISINs are used."""
    return used * 100 >= ISINS_PER_ISSUER * WARNING_PERCENT
