import subprocess
import sys

from tests.stack import ROOT, Stack, Trader, clean_environment, run


def test_the_deployment_check_is_clean_behind_tls_and_not_without(tmp_path):
    def check(**environment):
        command = [
            sys.executable,
            ROOT / "manage.py",
            "check",
            "--deploy",
            "--fail-level",
            "WARNING",
            "--data-dir",
            tmp_path,
        ]
        return subprocess.run(
            command, env=clean_environment(**environment), capture_output=True, check=False
        ).returncode

    assert (check(BEHIND_TLS="1", ALLOWED_HOSTS="exchange.example.org"), check()) == (0, 1)


def test_a_backup_of_a_running_exchange_restores_whole_and_serves_behind_a_proxy(stack, market, tmp_path):
    ada = market.join()
    ada.sell(300, "10.01")
    market.join("Ben").buy(100)
    backup, running = tmp_path / "backup.sqlite3", ("--data-dir", stack.folder / "data")

    assert run("backup", backup, *running).returncode == 0
    assert "File exists" in run("backup", backup, *running).stderr
    assert "Cannot copy" in run("restore", ROOT / "README.md", "--data-dir", tmp_path / "data").stderr
    assert run("restore", backup, "--data-dir", tmp_path / "data").returncode == 0
    assert "not empty" in run("restore", backup, "--data-dir", tmp_path / "data").stderr

    restored = Stack(tmp_path, BEHIND_TLS="1").start()
    try:
        assert restored.visitor().get("/").status_code == 301
        again = Trader(restored, market.code, ada.token)
        again.http.headers.update({"X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.2"})
        assert (again.book(), again.shares()) == (ada.book(), -100)
        home = again.http.get("/")
        assert "Secure" in home.headers["Set-Cookie"]
        assert "unsafe" not in home.headers["Content-Security-Policy"]
    finally:
        restored.stop()
