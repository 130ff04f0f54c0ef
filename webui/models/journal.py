"""A round's journal, and the tables that are made from its events for people to query.

Read them through `webui.history` only, because a finished round's rows are in blocks.
"""

from django.db import models

from .markets import Round


class Entry(models.Model):
    """A command and its events, as JSON. The unique sequence number fences off a worker that has lost its lease."""

    round = models.ForeignKey(Round, on_delete=models.CASCADE, related_name="entries", db_index=False)
    sequence = models.PositiveBigIntegerField()
    at = models.PositiveBigIntegerField()
    command = models.TextField()
    events = models.TextField()
    key = models.CharField(max_length=24, blank=True)
    answer = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "sequence"], name="one_entry_per_sequence")]
        indexes = [models.Index(fields=["key"], name="entry_by_key")]

    def __str__(self) -> str:
        return f"entry {self.sequence}"


class Checkpoint(models.Model):
    """A snapshot of the market after an entry: JSON, compressed with zlib.

    One that has a `base` is packed, and needs the snapshots from that one on. See `webui.history.snapshots`.
    """

    round = models.ForeignKey(Round, on_delete=models.CASCADE, related_name="checkpoints", db_index=False)
    sequence = models.PositiveBigIntegerField()
    format = models.PositiveSmallIntegerField()
    state = models.BinaryField()
    base = models.PositiveBigIntegerField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "sequence"], name="one_checkpoint_per_sequence")]

    def __str__(self) -> str:
        return f"checkpoint {self.sequence}"


class OrderRow(models.Model):
    """A person's order as it last stood. Bots' orders are in the journal only."""

    round = models.ForeignKey(Round, on_delete=models.CASCADE, related_name="orders", db_index=False)
    order_id = models.CharField(max_length=100)
    account = models.CharField(max_length=40)
    status = models.CharField(max_length=9)
    record = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "order_id"], name="one_row_per_order")]
        indexes = [models.Index(fields=["round", "account", "id"], name="order_by_account")]

    def __str__(self) -> str:
        return self.order_id


class TradeRow(models.Model):
    """`event` is the trade as it was made; `quantity` and `price` are as it stands after any correction."""

    round = models.ForeignKey(Round, on_delete=models.CASCADE, related_name="trades", db_index=False)
    number = models.BigIntegerField()
    sequence = models.PositiveBigIntegerField()
    date = models.DateField()
    time = models.PositiveIntegerField()
    symbol = models.CharField(max_length=12)
    venue = models.CharField(max_length=12)
    buyer = models.CharField(max_length=40)
    seller = models.CharField(max_length=40)
    quantity = models.PositiveIntegerField()
    price = models.PositiveBigIntegerField()
    sets_last = models.BooleanField()
    corrected = models.BooleanField()
    event = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "number"], name="one_row_per_trade")]
        indexes = [
            models.Index(fields=["round", "symbol", "number"], name="trade_by_symbol"),
            models.Index(fields=["round", "buyer", "sequence"], name="trade_by_buyer"),
            models.Index(fields=["round", "seller", "sequence"], name="trade_by_seller"),
        ]

    def __str__(self) -> str:
        return f"trade {self.number}"


class SampleRow(models.Model):
    """A symbol's state at one of the round's milliseconds, for charts."""

    round = models.ForeignKey(Round, on_delete=models.CASCADE, related_name="samples")
    elapsed = models.PositiveBigIntegerField()
    symbol = models.CharField(max_length=12)
    spread = models.BigIntegerField(null=True)
    depth = models.PositiveBigIntegerField()
    price = models.PositiveBigIntegerField()
    value = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return f"{self.symbol} at {self.elapsed}"


class Block(models.Model):
    """The rows `first` to `last` of one of the tables above, compressed. See `webui.history.blocks`."""

    round = models.ForeignKey(Round, on_delete=models.CASCADE, related_name="blocks", db_index=False)
    table = models.CharField(max_length=10)
    first = models.PositiveBigIntegerField()
    last = models.PositiveBigIntegerField()
    digest = models.CharField(max_length=16)
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "table", "last"], name="one_block_per_place")]

    def __str__(self) -> str:
        return f"{self.table} {self.first} to {self.last}"
