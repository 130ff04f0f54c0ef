"""The heavy things that an instructor does, through the pages and routes. Each checks its answer."""

import html
import json
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import httpx
import psutil

from exchange_sim.cases.documents import as_yaml
from exchange_sim.cases.library import DEMO
from exchange_sim.exercises import TOPICS
from exchange_sim.files.sheets import write_csv, write_xlsx

from .files import HEADER, message_file, order_rows, scenario_file
from .stack import Stack

Work = Callable[[], object]

STEPS = 2_000
MESSAGES = 100_000
RULES = ["tsx", "pro-rata", "price-time", "alpha"]


class Instructor:
    """Signed in to the stack as its admin. Each method gets something ready, and returns the work to be timed."""

    def __init__(self, stack: Stack) -> None:
        stack.instructor()
        self.stack, self.http = stack, stack.http
        self.http.timeout = httpx.Timeout(300)
        self.long_market, self.full_course = self.new_market(), ""

    def api(self, method: str, path: str, code: str = "DEMO", **options: Any) -> httpx.Response:
        headers = {"X-Market": code, "X-As": "instructor"}
        return _checked(self.http.request(method, f"/api{path}", headers=headers, **options))

    def submit(self, path: str, file: tuple[str, bytes] | None = None, /, **fields: object) -> httpx.Response:
        form = {"csrfmiddlewaretoken": self.http.cookies["exchange_sim_csrf"], **fields}
        return _checked(self.http.post(path, data=form, files={"file": file} if file else None))

    def new_market(self) -> str:
        return str(self.api("POST", "/markets", json={"case": DEMO.key, "bots": False}).json()["code"])

    def roster(self, students: int) -> Work:
        code, file = self.new_market(), _class_list(students)
        return lambda: _has(self.api("POST", "/roster", code, content=file), b'"personal_code"', students)

    def roster_page(self, students: int) -> Work:
        address, file = f"/m/{self.new_market()}/roster/", ("roster.csv", _class_list(students))

        def preview_and_confirm() -> None:
            signed = re.findall(r'name="signed" value="(.*?)"', self.submit(address, file).text)[0]
            self.submit(f"{address}import/", signed=html.unescape(signed))
            _has(self.http.get(f"{address}codes/?csv"), b"@example.org", students)

        return preview_and_confirm

    def erasure(self, students: int) -> Work:
        code = self.new_market()
        self.api("POST", "/roster", code, content=_class_list(students))
        return lambda: self.submit(f"/m/{code}/roster/erase/", do="erase_everyone")

    def new_course(self, students: int = 0) -> str:
        """The address of a course that has one market."""
        course = self.api("POST", "/courses", json={"name": "FIN 301"}).json()["id"]
        self.api("POST", "/markets", json={"case": DEMO.key, "bots": False, "course": course})
        if students:
            self.api("POST", f"/courses/{course}/roster", content=_class_list(students))
        return f"/courses/{course}"

    def course_roster(self, students: int) -> Work:
        course, file = self.new_course(), _class_list(students)
        return lambda: _has(self.api("POST", f"{course}/roster", content=file), b'"personal_code"', students)

    def course_reading(self, path: str, file: bytes | None = None) -> Work:
        if not self.full_course:
            self.full_course = self.new_course(1_000)
        if file:
            return lambda: self.api("POST", self.full_course + path, content=file)
        return lambda: _checked(self.http.get(self.full_course + path))

    def first_reading(self, path: str) -> Work:
        """With no job process running, so that nothing of the round is in memory."""
        for web in self.stack.process.children():
            for job in web.children():
                with suppress(psutil.NoSuchProcess):
                    job.kill()
                    while job.status() != psutil.STATUS_ZOMBIE:
                        pass
        return self.reading(path)

    def reading(self, path: str) -> Work:
        return lambda: self.api("GET", path, self.long_market)

    def comparison(self) -> Work:
        read = self.api("POST", "/scenarios/read", content=scenario_file(STEPS)).json()
        body = json.dumps(read | {"rules": RULES})
        return lambda: self.api("POST", "/scenarios/compare", content=body)

    def upload(self, path: str, name: str, file: bytes) -> Work:
        return lambda: self.api("POST", path, self.long_market, params={"name": name}, content=file)

    def recording(self) -> Work:
        code, file = self.new_market(), message_file(MESSAGES)

        def upload_and_compare() -> None:
            number = self.api("POST", "/recordings", code, content=file).json()["recording"]
            _checked(self.http.get(f"/m/{code}/recordings/{number}/"))

        return upload_and_compare

    def admin_sheet(self, kind: str, header: list[str], row: Callable[[int], list[Any]], rows: int) -> Work:
        code, address = self.new_market(), f"/admin/exchange/{kind}/files/"
        market = re.findall(rf'<option value="(\d+)"[^>]*>[^<]*{code}', self.http.get(address).text)[0]
        file = ("sheet.xlsx", write_xlsx(kind, header, map(row, range(rows))))
        return lambda: self.submit(address, file, market=market)

    def exam(self) -> Work:
        papers = self.submit("/exams/", title="Midterm", unnamed=100, **dict.fromkeys(list(TOPICS)[:5], 1))
        return lambda: _checked(self.http.get(papers.headers["Location"]))


LOADS: dict[str, Callable[[Instructor], Work]] = {
    "import_1000": lambda one: one.roster(1_000),
    "import_3000": lambda one: one.roster(3_000),
    "import_3000_by_page": lambda one: one.roster_page(3_000),
    "course_import_3000": lambda one: one.course_roster(3_000),
    "course_export": lambda one: one.course_reading("/settings/export/"),
    "gradebook": lambda one: one.course_reading("/grades/"),
    "grade_file": lambda one: one.course_reading("/grades?name=moodle.csv&column=Trading", _moodle_export(1_000)),
    "erase_500": lambda one: one.erasure(500),
    "first_rewind": lambda one: one.first_reading("/history"),
    "first_results": lambda one: one.first_reading("/results"),
    "export": lambda one: one.reading("/exports/orders.xlsx"),
    "compare": Instructor.comparison,
    "order_list": lambda one: one.upload("/scenarios/read", "a.xlsx", write_xlsx("a", HEADER, order_rows(STEPS))),
    "lesson": lambda one: one.upload("/own-lessons", "a.yaml", scenario_file(STEPS)),
    "recording": Instructor.recording,
    "case_preview": lambda one: one.upload("/case-previews", "a.yaml", as_yaml(DEMO.document).encode()),
    "members": lambda one: one.admin_sheet("member", ["code", "name"], lambda n: [f"F{n}", f"Firm {n}"], 1_000),
    "symbols": lambda one: one.admin_sheet("symbol", ["symbol", "previous_close"], lambda n: [f"S{n}", 10], 500),
    "exam": Instructor.exam,
}


def _class_list(students: int) -> bytes:
    rows = ([f"Student {number}", f"{400_000 + number}", f"s{number}@example.org"] for number in range(students))
    return write_csv(["Name", "Student ID", "Email"], rows)


def _moodle_export(students: int) -> bytes:
    rows = (["Student", str(n), str(400_000 + n), f"s{n}@example.org", "-"] for n in range(students))
    return write_csv(["First name", "Last name", "ID number", "Email address", "Course total (Real)"], rows)


def _checked(response: httpx.Response) -> httpx.Response:
    if response.is_error:
        raise RuntimeError(f"{response.url} answered {response.status_code}: {response.text[:300]}")
    return response


def _has(response: httpx.Response, text: bytes, times: int) -> None:
    if (found := response.content.count(text)) != times:
        raise RuntimeError(f"{response.url} listed {found} students of {times}")
