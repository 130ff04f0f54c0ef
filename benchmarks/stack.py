"""The real stack in a folder of its own, on loopback, for as long as a benchmark needs it."""

import os
import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import httpx
import psutil

from webui.core.folders import ROOT


@dataclass
class Stack:
    port: int
    process: psutil.Process
    password: str
    http: httpx.Client

    def join(self, count: int) -> list[str]:
        """A key for each of so many students in DEMO."""
        names = (f"Student {number}" for number in range(count))
        return [self.http.post("/api/join", json={"code": "DEMO", "name": name}).json()["token"] for name in names]

    def instructor(self) -> str:
        self.http.get("/login/")
        form = {
            "username": "admin",
            "password": self.password,
            "csrfmiddlewaretoken": self.http.cookies["exchange_sim_csrf"],
        }
        self.http.post("/login/", data=form)
        return str(self.http.post("/api/keys", headers={"X-Market": "DEMO", "X-As": "instructor"}).json()["token"])

    def call(self, token: str, path: str, body: dict[str, object] | None = None) -> Any:
        headers = {"Authorization": f"Bearer {token}"}
        return (
            self.http.request("POST" if body else "GET", f"/api{path}", json=body, headers=headers)
            .raise_for_status()
            .json()
        )

    def cpu_seconds(self) -> dict[str, float]:
        children = {child: child.cmdline() for child in self.process.children()}
        names = {
            child: next((name for name in ("web", "worker") if name in line), "redis")
            for child, line in children.items()
        }
        return {name: sum(child.cpu_times()[:2]) for child, name in names.items()}


def own_environment() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name not in ("REDIS_URL", "DATABASE_URL")}


@contextmanager
def started(*command: str) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen(
        [sys.executable, *command], stdout=subprocess.PIPE, text=True, cwd=ROOT, env=own_environment()
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def real_stack() -> Iterator[Stack]:
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (4_096 if most < 0 else min(4_096, most), most))
    with (
        tempfile.TemporaryDirectory() as folder,
        started("manage.py", "start", "--port", "0", "--data-dir", folder, "--web-processes=1") as process,
    ):
        said = ""
        for line in process.stdout or ():
            said += line
            if address := re.search(r"running at http://127.0.0.1:(\d+)", line):
                break
        else:
            raise RuntimeError(f"The stack did not start: {said}")
        with httpx.Client(base_url=f"http://127.0.0.1:{address[1]}", timeout=30, trust_env=False) as http:
            yield Stack(int(address[1]), psutil.Process(process.pid), re.findall(r"password: (\S+)", said)[0], http)
