import re
import subprocess
import sys

import pytest

from tests.stack import ROOT, Stack, run


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="installs from the git repository")
def test_installed_from_git_it_runs_the_whole_product_from_the_users_data_folder(tmp_path):
    """pip builds the wheel from the last commit, in a folder of its own."""
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    programs = tmp_path / "venv" / "bin"
    pins = ["--constraint", ROOT / "requirements.txt"]
    subprocess.run([programs / "pip", "install", "--quiet", "--no-compile", *pins, f"git+{ROOT.as_uri()}"], check=True)
    assert subprocess.check_output([programs / "exchange-sim", "--version"], text=True) == run("--version").stdout
    # With this PATH there is no Node.
    home = {"PATH": str(programs), "HOME": str(tmp_path / "home"), "XDG_DATA_HOME": str(tmp_path / "home" / "share")}
    installed = Stack(tmp_path, [programs / "exchange-sim"], **home).start(own_data_folder=False)
    try:
        browser = installed.visitor()
        screen = browser.get(browser.submit("/", name="Ada", code="DEMO").headers["Location"]).text
        pages = [browser.get(path) for path in ("/lessons/", "/admin/login/")]
        files = re.findall(r'"(/static/[^"]+)"', screen + "".join(page.text for page in pages))

        assert "/static/trade.js" in files
        assert {answer.status_code for answer in [*pages, *map(browser.get, files)]} == {200}
        assert "broker" in pages[0].text
        assert installed.join("DEMO").buy(100, "9.00")["status"] == "open"
        assert list((tmp_path / "home").rglob("exchange-sim/exchange.sqlite3"))
    finally:
        installed.stop()
