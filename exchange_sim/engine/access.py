"""Who may enter orders: suspensions (Alpha 3.10 to 3.14, 4.2) and cancel on disconnect (Alpha 5.12)."""

from collections.abc import Callable

from msgspec import Struct, field

from .commands import Connect, Disconnect, Instruction, Reinstate, Suspend
from .events import AccessChanged
from .orders import Order
from .shared_state import SharedState
from .vocabulary import Cause, Reason, RefusalError


class Access(Struct):
    members: set[str] = field(default_factory=set)
    traders: set[str] = field(default_factory=set)
    # Connections under cancel on disconnect that are up, and those that were lost and are blocked.
    guarded: set[str] = field(default_factory=set)
    lost: set[str] = field(default_factory=set)

    def check(self, sender: Instruction, connection: str | None = None) -> None:
        """An amendment may come by another `connection` than its order did."""
        if sender.member in self.members:
            raise RefusalError(Reason.SUSPENDED, "", "member", member=sender.member or "")
        if sender.trader in self.traders:
            raise RefusalError(Reason.SUSPENDED, "", "trader")
        if (connection or sender.connection) in self.lost:
            raise RefusalError(Reason.DISCONNECTED)

    def change(self, event: AccessChanged, *, guarded: bool = False) -> AccessChanged:
        """Blocks or unblocks a name. A connection that opens is `guarded` if it asks for cancel on disconnect."""
        blocked = {"member": self.members, "trader": self.traders, "connection": self.lost}[event.kind]
        (blocked.add if event.blocked else blocked.discard)(event.name)
        if event.kind == "connection":
            (self.guarded.add if guarded else self.guarded.discard)(event.name)
        return event

    def set_suspension(self, shared: SharedState, command: Suspend | Reinstate) -> None:
        if command.member is None and command.trader is None:
            raise RefusalError(Reason.BAD_SETTING, "member", "nobody")
        blocked = isinstance(command, Suspend)
        if command.member is not None:
            shared.events.append(self.change(AccessChanged("member", command.member, blocked)))
        if command.trader is not None:
            shared.events.append(self.change(AccessChanged("trader", command.trader, blocked)))
        if isinstance(command, Suspend) and command.cancel:
            members, traders = {command.member} - {None}, {command.trader} - {None}
            _cancel(
                shared, Cause.SUSPENDED, lambda order: order.terms.member in members or order.terms.trader in traders
            )

    def connect(self, shared: SharedState, command: Connect) -> None:
        opened = AccessChanged("connection", command.connection, blocked=False)
        shared.events.append(self.change(opened, guarded=command.cancel_on_disconnect))

    def disconnect(self, shared: SharedState, command: Disconnect) -> None:
        """Only if the trader chose it: the connection is blocked and its day orders go; dated orders stay."""
        name = command.connection
        if name not in self.guarded:
            return
        shared.events.append(self.change(AccessChanged("connection", name, blocked=True)))
        _cancel(
            shared,
            Cause.DISCONNECTED,
            lambda order: order.terms.connection == name and order.terms.duration not in ("gtc", "gtd"),
        )


def _cancel(shared: SharedState, cause: Cause, concerned: Callable[[Order], bool]) -> None:
    """Alpha 5.6(1)4: nothing leaves a frozen book."""
    for order in [order for order in shared.orders.values() if concerned(order)]:
        if "cancel" in order.book.phase.takes:
            order.book.cancel(order, cause)
