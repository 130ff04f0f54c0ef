"""The answers, in RIT's own names. Amounts are dollars, as numbers."""

from msgspec import Raw, Struct


class Case(Struct):
    name: str
    period: int
    tick: int
    ticks_per_period: int
    total_periods: int
    status: str
    is_enforce_trading_limits: bool


class Trader(Struct):
    trader_id: str
    first_name: str
    last_name: str
    nlv: float


class Limit(Struct):
    name: str
    gross: int
    net: int
    gross_limit: int
    net_limit: int
    gross_fine: float
    net_fine: float


class News(Struct):
    news_id: int
    period: int
    tick: int
    ticker: str
    headline: str
    body: str


class Tender(Struct):
    tender_id: int
    period: int
    tick: int
    expires: int
    caption: str
    ticker: str
    quantity: int
    action: str
    is_fixed_bid: bool
    price: float | None


class Success(Struct):
    success: bool


class Cancelled(Struct):
    cancelled_order_ids: list[int]


class Order(Struct):
    order_id: int
    period: int
    tick: int
    trader_id: str | None
    ticker: str
    type: str
    quantity: int
    action: str
    price: float | None
    quantity_filled: int
    vwap: float | None
    status: str


class OrderBook(Struct):
    """An entry that is `Raw` is an order that was encoded once for all its readers."""

    bids: list[Order | Raw]
    asks: list[Order | Raw]
    # Some scripts use these names.
    bid: list[Order | Raw]
    ask: list[Order | Raw]


class Bar(Struct):
    tick: int
    open: float
    high: float
    low: float
    close: float


class Sale(Struct):
    id: int
    period: int
    tick: int
    price: float
    quantity: int


class LimitUnits(Struct):
    name: str
    units: int


class Security(Struct):
    ticker: str
    type: str
    description: str
    size: int
    position: int
    vwap: float
    nlv: float
    last: float
    bid: float
    ask: float
    unrealized: float
    realized: float
    trading_fee: float
    limit_order_rebate: float
    start_price: float
    min_price: float
    max_price: float
    bid_size: int
    ask_size: int
    volume: int
    total_volume: int
    currency: str
    limits: list[LimitUnits]
    is_tradeable: bool
    is_shortable: bool
    min_trade_size: int
    max_trade_size: int
    quoted_decimals: int
    start_period: int
    stop_period: int
    unit_multiplier: int
    api_orders_per_second: int
    execution_delay_ms: int
    display_unit: str = "Shares"
    # These describe bonds, derivatives and trading off the exchange. Clients fail without them.
    interest_rate: float = 0.0
    required_tickers: None = None
    underlying_tickers: None = None
    bond_coupon: float = 0.0
    interest_payments_per_period: int = 0
    base_security: str = ""
    fixing_ticker: None = None
    interest_rate_ticker: None = None
    otc_price_range: float = 0.0
