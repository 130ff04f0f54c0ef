"""Symbols and members, through the admin of the real stack."""

import html
import re

import pytest

from tests.files.saving import workbook


class Admin:
    def __init__(self, stack, market):
        self.visitor, self.market = stack.admin, market
        page = self.visitor.get("/admin/exchange/member/files/").text
        self.number = re.search(rf'value="(\d+)">Market {market.code} ', page)[1]

    def send(self, kind, data):
        """What the page then says."""
        files = {"file": ("list", data.encode() if isinstance(data, str) else data)}
        answer = self.visitor.submit(f"/admin/exchange/{kind}/files/", files, market=self.number)
        return html.unescape((self.visitor.get(answer.headers["Location"]) if answer.is_redirect else answer).text)

    def export(self, kind, form="csv"):
        return self.visitor.get(
            f"/admin/exchange/{kind}/files/", params={"market": self.number, "format": form}
        ).content

    def symbols(self):
        return {view["symbol"]: view for view in self.market.instructor.get("/market")["frame"]["symbols"]}


@pytest.fixture
def admin(stack, market):
    return Admin(stack, market)


def test_imported_symbols_trade_at_once_and_keep_what_has_no_column(admin, market):
    market.instructor.do("tune", mgf=599)

    told = admin.send("symbol", "Symbole;Société;Clôture\nxyz;Exemple;10,50 $\nna;Banque;1,250\n".encode("cp1252"))

    assert "Added: 1. Changed: 1. Unchanged: 0." in told
    assert [(one["name"], one["previous_close"], one["mgf"]) for one in admin.symbols().values()] == [
        ("Exemple", "10.50", 599),
        ("Banque", "1.25", 199),
    ]
    assert market.join().buy(100, "1.20", symbol="NA")["status"] == "open"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("XYZ,10.00,500,", "list, row 3: Lot: This would change the board lot from 100 to 500 under open orders"),
        ("ABC,10.00,,NOBODY", "list, row 3: Maker: This market has no member 'NOBODY'"),
        ("new,10.00,,", "list, row 3: Symbol: is already on row 2"),
        ("ABC,,,", "list, row 3: Close: is missing"),
    ],
)
def test_one_symbol_at_fault_stops_them_all(admin, market, row, message):
    market.join().buy(100, "9.99")

    assert message in admin.send("symbol", f"Symbol,Close,Lot,Maker\nNEW,5.00,,\n{row}\n")
    assert list(admin.symbols()) == ["XYZ"]


def test_one_member_at_fault_stops_them_all(admin):
    before = admin.export("member")

    assert "list, row 3: code: This name is reserved" in admin.send("member", "code,name\nNEW,New\ndealer,Ours\n")
    assert admin.export("member") == before


def test_an_export_imports_again_unchanged(admin):
    def as_percent(sheet):
        sheet["E2"].number_format = "0.0%"

    names = ["+1+1", "'=2", 'a;-b, "c"', "007"]
    rows = [[f"00{number}", name, 1.255, 0.005, 0.075 if not number else None] for number, name in enumerate(names)]
    assert "Added: 4." in admin.send(
        "symbol", workbook(["symbol", "name", "close", "tick", "freeze %"], *rows, then=as_percent)
    )
    assert "Added: 4." in admin.send("member", 'code,name\n001,+1+1\n002,\'\'=2\n003,"a;-b, ""c"""\n004,007')
    assert admin.symbols()["000"]["freeze_percent"] == "7.5"

    for kind in ("symbol", "member"):
        assert b"'+1+1" in admin.export(kind)
        for form in ("csv", "xlsx"):
            assert "Added: 0. Changed: 0." in admin.send(kind, admin.export(kind, form))


def test_only_the_admins_staff_import_or_export(stack, admin):
    for visitor in (stack.visitor(), stack.new_instructor()):
        for kind in ("symbol", "member"):
            path = f"/admin/exchange/{kind}/files/"
            sent = visitor.submit(path, {"file": ("list", b"code,name\nA,B")}, market=admin.number)
            asked = visitor.get(path, params={"market": admin.number, "format": "csv"})
            assert all("/admin/login/" in answer.headers["Location"] for answer in (sent, asked))
