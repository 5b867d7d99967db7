"""More connections than the limit on open files."""

import os
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest

from tests.servers import ForkedServer, capped

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name == "nt", reason="needs POSIX limits")]


def step(connection, path):
    connection.request("POST", f"/api/v1{path}/step")
    reply = connection.getresponse()
    return reply.status, reply.read()


@pytest.mark.parametrize(("hard", "served"), [(1024, 200), (160, 83)])
def test_connections_are_served_up_to_the_hard_limit_and_then_refused_with_a_reply(
    tmp_path, hard, served
):
    server = ForkedServer(tmp_path / "lab.db", open_files=(160, hard))
    with capped(server, seconds=60), ExitStack() as opened:
        path = server.create()  # its connection stays open too
        connections = [
            opened.enter_context(closing(HTTPConnection("127.0.0.1", server.port)))
            for _ in range(200)
        ]
        replies = [step(each, path) for each in connections]
        assert [status for status, _ in replies] == [200] * served + [429] * (200 - served)
        assert all(b'"busy"' in body for _, body in replies[served:])
        for each in connections[1:]:
            each.close()
        assert step(connections[0], path)[0] == 200
        assert server.ask("GET", path).json()["iterations"] == served + 1
