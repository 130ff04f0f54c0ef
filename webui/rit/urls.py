from django.urls import re_path

from . import book, case, orders, securities, tenders
from .calls import route, unknown_route

NUMBER = "(?P<number>[0-9]{1,15})"
urlpatterns = [
    route("case", GET=case.case),
    route("trader", GET=case.trader),
    route("limits", GET=case.limits),
    route("news", GET=case.news),
    route("securities", GET=securities.securities),
    route("securities/book", GET=book.order_book),
    route("securities/history", GET=securities.history),
    route("securities/tas", GET=securities.time_and_sales),
    route("orders", GET=orders.list_orders, POST=orders.place_order),
    route(f"orders/{NUMBER}", GET=orders.get_order, DELETE=orders.cancel_order),
    route("commands/cancel", POST=orders.cancel_orders),
    route("tenders", GET=tenders.list_tenders),
    route(f"tenders/{NUMBER}", POST=tenders.accept_tender, DELETE=tenders.decline_tender),
    route("assets", GET=case.nothing_to_list),
    route("assets/history", GET=case.nothing_to_list),
    route("leases", GET=case.nothing_to_list, POST=case.no_leases),
    route(f"leases/{NUMBER}", GET=case.no_leases, POST=case.no_leases, DELETE=case.no_leases),
    re_path("^v1(?:/|$)", unknown_route),
]
