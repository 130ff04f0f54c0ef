"""Builds the image on a Debian made by debootstrap, and trades against it. It needs root, and runs only when named.

There is no Docker here to read compose.yaml, so this file runs its services' commands, settings and health checks
itself, with PostgreSQL, Redis and Caddy from Debian's packages.
"""

import json
import os
import re
import shutil
import signal
import ssl
import subprocess
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path

import httpx
import psutil
import pytest
import yaml
from websockets.sync.client import connect

from tests.faults import test_cluster
from tests.faults.test_cluster import free_port
from tests.stack import ROOT, Stack, eventually, hear
from tools import debian

cluster = test_cluster.cluster

SUITE = os.environ.get("DEBIAN_SUITE", "trixie")
SERVICES = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]


class Image:
    def __init__(self, folder):
        self.folder = folder
        self.buildah = ["buildah", "--storage-driver", "vfs", "--root", folder / "images", "--runroot", folder / "run"]

    def do(self, *arguments):
        return subprocess.check_output([*self.buildah, *arguments], text=True).strip()

    def build(self):
        tree = self.folder / "tree"
        subprocess.run(["debootstrap", "--variant=minbase", SUITE, tree], check=True)
        # So that the build reaches the package indexes as this machine does.
        if (trusted := Path("/usr/local/share/ca-certificates")).exists():
            shutil.copytree(trusted, tree / "usr/local/share/ca-certificates", dirs_exist_ok=True)
        self.do("add", base := self.do("from", "scratch"), tree, "/")
        self.do("commit", "--rm", base, "base")
        options = ["--isolation", "chroot", "--format", "docker", "--pull-never", "--build-arg", "BASE_IMAGE=base"]
        self.do("build", *options, "--tag", "exchange-sim", ROOT)
        self.settings = json.loads(self.do("inspect", "--type", "image", "exchange-sim"))["Docker"]["config"]

    def new_container(self):
        """Gives the command lines that run a program in it. They all share its volume."""
        container = self.do("from", "exchange-sim")

        def inside(*command, **environment):
            variables = [f"--env={name}={value}" for name, value in environment.items()]
            return [*self.buildah, "run", "--isolation", "chroot", *variables, container, "--", *map(str, command)]

        return inside


@pytest.fixture(scope="module")
def image():
    needed = ("buildah", "debootstrap", "caddy")
    assert all(map(shutil.which, needed)) or debian.install(*needed)
    with tempfile.TemporaryDirectory() as folder:
        # The image's user must be able to reach its files.
        Path(folder).chmod(0o755)
        image = Image(Path(folder))
        image.build()
        yield image


def running(command, cleanup, **options):
    """Stops it as Docker would, by a signal to the container's first process. Returns that process."""
    outer = cleanup.enter_context(subprocess.Popen(command, text=True, **options))
    cleanup.callback(outer.terminate)

    def first():
        for process in psutil.Process(outer.pid).children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                if re.match(r"\S+/python3 \S+/exchange-sim ", " ".join(process.cmdline())):
                    return process
        return None

    process = eventually(first)
    cleanup.callback(lambda: process.is_running() and (process.send_signal(signal.SIGTERM), outer.wait()))
    return outer, process


def test_one_container_trades_and_keeps_its_data(image, tmp_path):
    inside, web = image.new_container(), Stack(tmp_path)
    web.port = free_port()
    start = [*image.settings["Entrypoint"], *image.settings["Cmd"], "--port", web.port]
    check = [*image.settings["Healthcheck"]["Test"][1:], web.port]

    with ExitStack() as cleanup:
        outer, process = running(inside(*start), cleanup, stdout=subprocess.PIPE)
        web.password = next(found[1] for line in outer.stdout if (found := re.search(r"password: (\S+)", line)))
        eventually(web.healthy)
        assert process.uids().real == 10_001
        assert subprocess.call(inside(*check)) == 0
        ada, ben = map(web.new_market().join, ("Ada", "Ben"))
        ada.sell(500, "10.01")
        assert ben.buy(200)["status"] == "filled"
        assert web.visitor().get("/static/trade.js").status_code == 200
        assert "Leçons" in web.visitor(**{"Accept-Language": "fr"}).get("/lessons/").text
    assert outer.returncode == 0
    assert subprocess.call(inside(*check)) == 1

    with ExitStack() as cleanup:
        running(inside(*start), cleanup)
        eventually(web.healthy)
        assert (ada.shares(), ben.shares()) == (-200, 200)
        assert web.admin.get("/admin/").status_code == 200


def test_the_compose_files_services_trade_behind_the_proxy(image, cluster, tmp_path):
    inside, web_port, tls_port, redis_port = image.new_container(), free_port(), free_port(), free_port()
    cluster.spawn([*SERVICES["redis"]["command"], "--bind", "127.0.0.1", "--port", str(redis_port)])
    here = {
        "DATABASE_URL": cluster.environment("exchange")["DATABASE_URL"],
        "REDIS_URL": f"redis://127.0.0.1:{redis_port}/0",
        "ALLOWED_HOSTS": "localhost",
    }

    def in_service(name, *command):
        return inside(*command, **SERVICES[name]["environment"] | here)

    def service(name, *more):
        return in_service(name, *image.settings["Entrypoint"], *SERVICES[name]["command"], *more)

    def is_healthy(name, *more):
        return not subprocess.call(in_service(name, *SERVICES[name]["healthcheck"]["test"][1:], *more))

    assert "Admin password" in subprocess.check_output(service("setup"), text=True)
    running(service("worker"), cluster.cleanup)
    running(service("web", "--port", web_port), cluster.cleanup)
    # Caddy signs for localhost by itself. It must not add that authority to this machine's.
    only_here = "{\nadmin off\nskip_install_trust\nauto_https disable_redirects\ndefault_bind 127.0.0.1\n}\n"
    sites = (ROOT / "deploy" / "Caddyfile").read_text().replace("web:8000", f"127.0.0.1:{web_port}")
    (tmp_path / "Caddyfile").write_text(only_here + sites)
    home = {"DOMAIN": f"localhost:{tls_port}", "XDG_DATA_HOME": tmp_path, "XDG_CONFIG_HOME": tmp_path}
    cluster.spawn(["caddy", "run", "--config", tmp_path / "Caddyfile"], env=os.environ | home)
    eventually(lambda: is_healthy("web", web_port) and is_healthy("worker"))

    tls = ssl.create_default_context(cafile=tmp_path / "caddy/pki/authorities/local/root.crt")
    with httpx.Client(base_url=f"https://localhost:{tls_port}", verify=tls, trust_env=False) as browser:
        assert "Secure" in browser.get("/").headers["Set-Cookie"]
        token = browser.post("/api/join", json={"code": "DEMO", "name": "Ada"}).json()["token"]
    headers = {"Authorization": f"Bearer {token}"}
    with connect(f"wss://localhost:{tls_port}/ws/DEMO/", ssl=tls, additional_headers=headers, proxy=None) as socket:
        symbol = hear(socket, "overview")["frame"]["symbols"][0]["symbol"]
        socket.send(json.dumps({"ref": "1", "symbol": symbol, "side": "buy", "quantity": 100}))
        assert hear(socket, "answer")["order"]["status"] == "filled"

    subprocess.run(in_service("web", "exchange-sim", "backup", "/data/exchange.backup"), check=True)
    assert subprocess.check_output(inside("head", "--bytes=5", "/data/exchange.backup")) == b"PGDMP"
