"""Starting the server, and its threads."""

import errno
import mimetypes
import re
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from unittest.mock import patch

import pytest
import requests
from click.testing import CliRunner

from mcts import LabError
from mcts.cli.main import main
from mcts.custom.watchdog import watched
from mcts.web.options import Options, read_options
from mcts.web.serving import server as serving
from mcts.web.serving.server import _listen


@pytest.fixture
def taken_port():
    with socket.create_server(("127.0.0.1", 0)) as holder:
        yield holder.getsockname()[1]


def test_a_taken_default_port_gives_way_to_the_next(taken_port, monkeypatch):
    monkeypatch.setattr(serving, "DEFAULT_PORT", taken_port)
    with serving._listen(Options()) as listener:
        host, port = listener.getsockname()
    assert host == "127.0.0.1" and taken_port < port < taken_port + 100


def test_ports_that_windows_reserves_are_passed_over(monkeypatch):
    def create_server(address, **_):
        if address[1] < serving.DEFAULT_PORT + 200:
            raise PermissionError(errno.EACCES, "forbidden by its access permissions")
        return address

    monkeypatch.setattr(serving, "_answers", lambda port: False)
    monkeypatch.setattr(socket, "create_server", create_server)
    assert _listen(Options()) == ("127.0.0.1", serving.DEFAULT_PORT + 200)
    with pytest.raises(LabError, match="forbidden by its access permissions"):
        _listen(Options(port=serving.DEFAULT_PORT))


def test_each_file_that_the_pages_load_has_its_type_whatever_the_system_says(api, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    pages = api.client.get("/").text + api.client.get("/api/v1/docs").text
    types = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
    files = re.findall(r'(static/[^"]+\.(\w+))"', pages)
    assert {ending for _, ending in files} == set(types)
    for path, ending in files:
        with api.client.get(f"/{path}") as reply:
            assert reply.mimetype == types[ending]


def test_a_port_that_was_asked_for_and_is_taken_is_a_clear_error(taken_port):
    result = CliRunner().invoke(main, ["serve", "--port", str(taken_port), "--no-browser"])
    assert (result.exit_code, result.output) == (
        2,
        f"Error: Port {taken_port} is in use; choose another with --port.\n",
    )


def test_flags_come_before_environment_variables(monkeypatch):
    for name, value in {
        "PORT": "81",
        "NO_BROWSER": "1",
        "HOST": "::1",
        "GAME": "a.py, openspiel:go(komi=1,board_size=5)",
    }.items():
        monkeypatch.setenv(f"MCTS_LAB_{name}", value)
    options = read_options(host="localhost")
    assert (options.port, options.no_browser, options.host) == (81, True, "localhost")
    assert options.game == ["a.py", "openspiel:go(komi=1,board_size=5)"]
    monkeypatch.setenv("MCTS_LAB_PORT", "http")
    with pytest.raises(LabError, match="MCTS_LAB_PORT should be a valid integer"):
        read_options()


def test_the_default_database_is_in_the_users_data_folder(make_api, tmp_path, monkeypatch):
    monkeypatch.setattr("mcts.storage.database.user_data_path", lambda name, **_: tmp_path / name)
    path = make_api(database=None).create()
    assert (tmp_path / "mcts-lab" / "workspaces.db").exists()
    assert make_api(database=None).get(path)["game"] == "tic_tac_toe"


def serving_in_threads(app):
    listener = socket.create_server(("127.0.0.1", 0))
    relay, poll = serving.attach(app, listener, Options())
    threading.Thread(target=relay.run, args=[poll], daemon=True).start()
    return relay, listener.getsockname()


def test_slow_requests_do_not_hold_up_a_later_one():
    count = 5
    everyone_in = threading.Barrier(count, timeout=60)

    def app(environ, start_response):
        everyone_in.wait()
        start_response("200 OK", [])
        return [b"done"]

    address = f"http://127.0.0.1:{serving_in_threads(app)[1][1]}"
    with ThreadPoolExecutor(count) as pool:
        replies = pool.map(requests.get, [address] * count)
        assert [reply.text for reply in replies] == ["done"] * count


def test_requests_sent_at_once_are_answered_in_order_on_a_half_closed_connection():
    def app(environ, start_response):
        start_response("200 OK", [])
        return [environ["PATH_INFO"].encode() * int(environ["PATH_INFO"][1:])]

    with socket.create_connection(serving_in_threads(app)[1], timeout=60) as client:
        client.sendall(b"".join(b"GET /%d HTTP/1.1\r\n\r\n" % size for size in (1, 900_000, 2)))
        client.shutdown(socket.SHUT_WR)
        replies = client.makefile("rb").read().split(b"HTTP/1.1 200 OK")[1:]
    assert [each.partition(b"\r\n\r\n")[2] for each in replies] == [
        b"/1",
        b"/900000" * 900_000,
        b"/2/2",
    ]


def test_on_every_ipv6_address_the_follow_links_are_ones_that_it_listens_on(make_api, monkeypatch):
    own = [
        (socket.AF_INET6, "fe80::1%eth0"),
        (socket.AF_INET6, "2001:db8::7"),
        (socket.AF_INET, "192.0.2.7"),
    ]
    interface = [SimpleNamespace(family=family, address=address) for family, address in own]
    monkeypatch.setattr("psutil.net_if_addrs", lambda: {"eth0": interface})
    monkeypatch.setattr(socket, "create_server", lambda _, **options: options["dualstack_ipv6"])
    links = ["http://192.0.2.7:80/", "http://[2001:db8::7]:80/"]
    for takes_both in (True, False):
        monkeypatch.setattr(socket, "has_dualstack_ipv6", lambda both=takes_both: both)
        assert _listen(Options(host="::")) is takes_both
        teacher = {"REMOTE_ADDR": "::ffff:127.0.0.1"}
        facts = make_api(host="::").call("GET", "/server", environ_base=teacher)
        assert facts["addresses"] == links[not takes_both :]


def test_a_long_request_stands_back_for_a_short_one_but_not_for_itself():
    both_in, seen = threading.Barrier(2, timeout=60), []

    def app(environ, start_response):
        if environ["PATH_INFO"] == "/long":
            seen.append(watched(lambda: relay.is_crowded(True)))
            pool.submit(requests.get, f"{address}/short")
        both_in.wait()
        if environ["PATH_INFO"] == "/long":
            seen.append(relay.is_crowded(True))
        both_in.wait()
        start_response("200 OK", [])
        return []

    relay, (_, port) = serving_in_threads(app)
    address = f"http://127.0.0.1:{port}"
    with ThreadPoolExecutor(1) as pool, patch("mcts.web.serving.relay.SHORT_SECONDS", 60):
        requests.get(f"{address}/long")
    assert seen == [False, True]
