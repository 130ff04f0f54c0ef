import socket

import psutil

from tests.stack import eventually, run


def test_ctrl_c_stops_everything_and_a_second_start_has_it_all_back(own_stack):
    market = own_stack.new_market()
    ada, ben = market.join("Ada"), market.join("Ben")
    ada.sell(500, "10.01")
    ben.buy(200)
    book, children = ada.book(), psutil.Process(own_stack.process.pid).children()
    key = own_stack.folder / "data" / "secret-key"
    assert (len(children), key.stat().st_mode & 0o077) == (3, 0)

    assert own_stack.stop() == 0
    assert not any(child.is_running() for child in children)
    own_stack.start()

    assert "password" not in own_stack.output
    assert (ada.book(), ada.shares(), ben.shares()) == (book, -200, 200)

    children = psutil.Process(own_stack.process.pid).children()
    own_stack.process.kill()
    eventually(lambda: not any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in children))


def test_it_listens_on_loopback_only_and_redis_on_no_port(stack):
    listening = {
        link.laddr.ip
        for name in ("web", "worker", "redis")
        for link in stack.child(name).net_connections()
        if link.status == psutil.CONN_LISTEN
    }

    assert listening == {"127.0.0.1"}


def test_a_taken_port_gets_a_clear_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = run("--port", port, "--data-dir", tmp_path)

    assert done.returncode == 1
    assert done.stderr.strip().endswith(f"Port {port} is already in use. Choose another with --port.")


def test_one_data_folder_serves_one_start(stack):
    done = run("start", "--port", 0, "--data-dir", stack.folder / "data")

    assert done.returncode == 1
    assert "already running" in done.stderr


def test_debug_is_off(stack):
    response = stack.visitor().get("/no/such/page")

    assert response.status_code == 404
    assert "URLconf" not in response.text
