"""The API of an experiment's debrief: the theory over the class's prices, and who had which role."""

from msgspec import Struct

from exchange_sim.classroom.experiments.experiment import Experiment
from exchange_sim.engine.snapshot import copied
from exchange_sim.views.experiment_reports import Behaviour, PeriodReport, Sale, behaviours, period_reports
from exchange_sim.views.experiments import ExperimentView, Role, experiment_view, role_of
from exchange_sim.views.leaderboard import sees_figures_of, sees_hidden_value

from ..history.rows import decode_order, orders_in, samples_in, trades_in
from ..history.state import as_it_stands
from ..models import Round
from ..routing.long_rounds import reads_whole_round
from ..routing.routes import Router, SeatedRequest, round_of
from .api import RoundNumber

router = Router("results")


class DealtRole(Struct):
    account: str
    name: str
    role: Role


class ExperimentReport(Struct):
    """`experiment` is null for a round that was none."""

    experiment: ExperimentView | None
    periods: list[PeriodReport]
    roles: list[DealtRole]


@router.route("GET", "/experiment")
@reads_whole_round
def experiment_report(request: SeatedRequest, round: RoundNumber = None) -> ExperimentReport:  # noqa: A002
    """An instructor gets every period and every role. A student gets their own role, and the periods after the end."""
    seat, viewer = request.auth, request.auth.viewer
    played = round_of(seat, round)
    students = [one for one in played.market.traders.order_by("name", "id") if not one.erased]
    with as_it_stands(played.pk) as live:
        classroom = live.classroom
        if not classroom.arrangements.experiment:
            return ExperimentReport(None, [], [])
        over = classroom.arrangements.timer.ended or played.pk != seat.round_id
        experiment = copied(classroom.arrangements.experiment)
        seen = (one for one in students if sees_figures_of(viewer, one.account))
        roles = [DealtRole(one.account, one.name, role) for one in seen if (role := role_of(classroom, one.account))]
        report = ExperimentReport(experiment_view(classroom), [], roles)
    if sees_hidden_value(viewer, over=over):
        trades = trades_in(played.pk).filter(symbol=experiment.symbol, number__gt=0, quantity__gt=0)
        sales = (Sale(row.number, row.quantity, row.price) for row in trades)
        report.periods = period_reports(experiment, sales, viewer.account)
        for period, behaviour in zip(report.periods, _behaviours(played, experiment), strict=False):
            period.behaviour = behaviour
    return report


def _behaviours(played: Round, experiment: Experiment) -> list[Behaviour]:
    if not experiment.design.periods.rules:
        return []
    rows = orders_in(played.pk).filter(status__not="rejected")
    orders = (decode_order(row.record) for row in rows if row.account in experiment.seats)
    samples = samples_in(played.pk).filter(symbol=experiment.symbol)
    return behaviours(
        experiment,
        (record for record in orders if record.symbol == experiment.symbol),
        ((one.elapsed, one.spread) for one in samples if one.spread is not None),
    )
