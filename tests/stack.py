"""The real stack, started by `./run`, and clients to talk to it."""

import itertools
import json
import os
import re
import secrets
import signal
import subprocess
import time
from functools import cached_property
from pathlib import Path

import httpx
import psutil
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

ROOT = Path(__file__).resolve().parent.parent
PATIENCE = 60
METRICS_TOKEN = "for the test"


def eventually(check, seconds=PATIENCE):
    """Waits for a condition that something else is bringing about, and returns its value."""
    deadline = time.monotonic() + seconds
    while not (value := check()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


def clean_environment(**extra):
    ours = ("REDIS_URL", "DATABASE_URL", "DJANGO_SETTINGS_MODULE", "DJANGO_ALLOW_ASYNC_UNSAFE", "EXCHANGE_SIM_DATA")
    return {name: value for name, value in os.environ.items() if name not in ours} | extra


def run(*arguments, **options):
    return subprocess.run(
        [ROOT / "run", *map(str, arguments)],
        capture_output=True,
        text=True,
        env=clean_environment(),
        check=False,
        **options,
    )


class Stack:
    def __init__(self, folder: Path, command=(ROOT / "run",), **environment):
        self.folder, self.command, self.environment = folder, command, environment
        self.port, self.password, self.process = 0, None, None
        self._codes = (f"T{number}" for number in itertools.count(1))

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    @property
    def database(self):
        return self.folder / "data" / "exchange.sqlite3"

    @property
    def output(self):
        return (self.folder / "output.log").read_text()

    def start(self, *, own_data_folder=True, web_processes=1):
        arguments = ["start", "--port", str(self.port), *(["--data-dir", self.folder / "data"] * own_data_folder)]
        with (self.folder / "output.log").open("w") as log:
            self.process = subprocess.Popen(
                [*self.command, *arguments, f"--web-processes={web_processes}"],
                stdout=log,
                stderr=subprocess.STDOUT,
                cwd=self.folder,
                env=clean_environment(**self.environment),
            )
        eventually(lambda: "is running at" in self.output or self.process.poll() is not None, seconds=300)
        assert self.process.poll() is None, self.output
        self.port = int(re.search(r"running at http://127.0.0.1:(\d+)", self.output)[1])
        self.password = self.password or next(iter(re.findall(r"Admin password: (\S+)", self.output)), None)
        return self

    def stop(self):
        if self.process.poll() is None:
            self.process.send_signal(signal.SIGINT)
        return self.process.wait(PATIENCE)

    def child(self, name) -> psutil.Process:
        """The running worker, web or redis process."""

        def is_it(process):
            try:
                return "valkey" in process.name() if name == "redis" else name in process.cmdline()
            except psutil.Error:
                return False

        return eventually(lambda: next(filter(is_it, psutil.Process(self.process.pid).children()), None))

    def healthy(self):
        try:
            return httpx.get(f"{self.url}/healthz", trust_env=False).status_code == 200
        except httpx.TransportError:
            return False

    def visitor(self, **headers) -> "Visitor":
        return Visitor(base_url=self.url, headers=headers, timeout=PATIENCE, trust_env=False)

    def signed_in(self, username="admin", password=None) -> "Visitor":
        visitor = self.visitor()
        assert visitor.submit("/login/", username=username, password=password or self.password).status_code == 302
        return visitor

    @cached_property
    def admin(self) -> "Visitor":
        """Signed in once, because checking a password is slow by design."""
        return self.signed_in()

    def new_instructor(self) -> "Visitor":
        """Signed in, with an account that the admin made, and no market."""
        name, password = next(self._codes).lower(), secrets.token_urlsafe()
        fields = {"username": name, "password1": password, "password2": password, "usable_password": "true"}
        assert self.admin.submit("/admin/auth/user/add/", **fields).status_code == 302
        visitor = self.signed_in(name, password)
        visitor.username, visitor.password = name, password
        return visitor

    def new_market(self, rules="tsx", *, instructors=(), **symbol) -> "TestMarket":
        """A market with no bots and the one symbol XYZ, made in the admin."""
        code, admin = next(self._codes), self.admin
        fields = {
            "code": code,
            "name": f"Market {code}",
            "rules": rules,
            "joinable": "on",
            "instructors": list(instructors),
        }
        assert admin.submit("/admin/exchange/market/add/", **fields).status_code == 302
        key = admin.post("/api/keys", headers={"X-Market": code, "X-As": "instructor"}).json()["token"]
        market = TestMarket(self, code, Trader(self, code, key))
        market.instructor.do("list", settings={"symbol": "XYZ", "previous_close": "10.00", **symbol})
        return market

    def new_course(self, *names, instructor=None) -> "TestCourse":
        """The students have the ids 1001, 1002 and so on. Its instructor is the admin, unless another is given."""
        instructor = instructor or self.admin
        made = instructor.post("/api/courses", json={"name": "FIN 301"}, headers={"X-As": "instructor"})
        course = TestCourse(self, made.json()["id"], instructor)
        if names:
            rows = (f"{name},{number},s{number}@example.edu" for number, name in enumerate(names, 1001))
            course.import_roster("\n".join(["Name,Student ID,Email", *rows]))
        return course

    def instructors_socket(self, browser: "Visitor", code):
        """As a signed-in browser's page opens it."""
        address = f"ws://127.0.0.1:{self.port}/ws/{code}/?as=instructor"
        cookie = {"Cookie": f"exchange_sim_session={browser.cookies['exchange_sim_session']}"}
        return connect(address, additional_headers=cookie, origin=self.url, proxy=None, max_queue=None)

    def join(self, code, name="Ada") -> "Trader":
        joined = self.visitor().post("/api/join", json={"code": code, "name": name})
        assert joined.status_code == 200, joined.text
        return Trader(self, joined.json()["market"], joined.json()["token"], joined.json()["member"])


class Visitor(httpx.Client):
    def submit(self, path, /, files=None, **fields):
        """Posts a page's form."""
        if "exchange_sim_csrf" not in self.cookies:
            self.get("/")
        return self.post(path, data={"csrfmiddlewaretoken": self.cookies["exchange_sim_csrf"], **fields}, files=files)


class TestMarket:
    __test__ = False

    def __init__(self, stack, code, instructor):
        self.stack, self.code, self.instructor = stack, code, instructor

    def join(self, name="Ada") -> "Trader":
        return self.stack.join(self.code, name)


class TestCourse:
    __test__ = False

    def __init__(self, stack, number, instructor):
        self.stack, self.id, self.instructor, self.codes = stack, number, instructor, {}

    def call(self, method, path="", **options) -> httpx.Response:
        """A route under /api/courses/ID, as the instructor."""
        return self.instructor.request(
            method, f"/api/courses/{self.id}{path}", headers={"X-As": "instructor"}, **options
        )

    def import_roster(self, text, **parameters) -> dict:
        response = self.call("POST", "/roster", content=text.encode(), params=parameters)
        assert response.status_code == 200, response.text
        self.codes |= {one["name"]: one["personal_code"] for one in response.json()["students"]}
        return response.json()

    def student(self, name) -> Visitor:
        """A browser that is signed in with this student's code."""
        visitor = self.stack.visitor(**{"X-As": "student"})
        assert visitor.submit(f"/c/{self.id}/", code=self.codes[name]).status_code == 302
        return visitor

    def new_market(self, case="quiet", **fields) -> TestMarket:
        fields = {"name": "Week 1", "rules": "tsx", "cash": 100_000, "shares": 0, "course": self.id} | fields
        code = self.instructor.submit(f"/markets/new/{case}/", **fields).headers["location"].split("/")[2]
        key = self.instructor.post("/api/keys", headers={"X-Market": code, "X-As": "instructor"}).json()["token"]
        return TestMarket(self.stack, code, Trader(self.stack, code, key))


class Trader:
    """Someone with an API key."""

    def __init__(self, stack, code, token, member=None):
        self.stack, self.code, self.token, self.member = stack, code, token, member
        self.http = stack.visitor(Authorization=f"Bearer {token}")

    def send(self, action, **fields) -> httpx.Response:
        return self.http.post("/api/commands", json={"action": action, **fields})

    def do(self, action, **fields) -> dict:
        response = self.send(action, **fields)
        assert response.status_code == 200, response.text
        return response.json()

    def buy(self, quantity, price=None, **terms):
        return self.do("order", side="buy", quantity=quantity, price=price, **terms)

    def sell(self, quantity, price=None, **terms):
        return self.do("order", side="sell", quantity=quantity, price=price, **terms)

    def get(self, path, **parameters):
        response = self.http.get(f"/api{path}", params=parameters)
        assert response.status_code == 200, response.text
        return response.json()

    @property
    def account(self):
        return self.get("/market")["seat"]["account"]

    def book(self) -> dict:
        return self.get("/market")["frame"]["symbols"][0]["books"][0]

    def shares(self, symbol="XYZ") -> int:
        holdings = self.get("/market")["statement"]["standing"]["holdings"]
        return sum(holding["shares"] for holding in holdings if holding["symbol"] == symbol)

    def socket(self, query="", **options):
        address = f"ws://127.0.0.1:{self.stack.port}/ws/{self.code}/{query}"
        return connect(address, additional_headers={"Authorization": f"Bearer {self.token}"}, proxy=None, **options)


def hear(socket, kind, wanted=lambda message: True):
    """The next message of this type that is wanted."""
    deadline = time.monotonic() + PATIENCE
    while True:
        message = json.loads(socket.recv(timeout=deadline - time.monotonic()))
        if message["type"] == kind and wanted(message):
            return message


def until_closed(socket):
    """All the messages that are still to come."""
    heard, deadline = [], time.monotonic() + PATIENCE
    try:
        while True:
            assert time.monotonic() < deadline, "the socket is still open"
            heard.append(json.loads(socket.recv(timeout=PATIENCE)))
    except ConnectionClosed:
        return heard
