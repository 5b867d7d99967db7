"""Noticing a client that has gone, and turning away those for whom there is no room."""

import socket
import time
from collections import deque
from contextlib import suppress

import orjson
from waitress.channel import HTTPChannel

from mcts_messages import Message

MOST_LINGERING, LINGER_SECONDS = 24, 1.0
_BUSY = Message("server.too_many_connections")
_PROBLEM = orjson.dumps({"error": {"code": "busy", "message": _BUSY, **_BUSY.keyed()}})
REFUSAL = (
    b"HTTP/1.1 429 Too Many Requests\r\nContent-Type: application/json\r\nRetry-After: 5\r\n"
    b"Connection: close\r\nContent-Length: %d\r\n\r\n%s" % (len(_PROBLEM), _PROBLEM)
)


class WatchfulChannel(HTTPChannel):
    """Waitress's own way to notice is to read ahead, and it then drops a half-closed connection."""

    def check_client_disconnected(self) -> bool:  # type: ignore[override]
        try:
            return not self.socket or self.socket.recv(1, socket.MSG_PEEK) == b""
        except BlockingIOError:
            return False
        except OSError:
            return True

    def writable(self) -> bool:
        """Not while a reply's head waits for its body: the socket loop would spin."""
        is_held = self.requests and self.total_outbufs_len < self.adj.send_bytes
        return not is_held and bool(super().writable())


class Doorman:
    """Refuses connections with a reply.

    Closing a socket before its request is read would reset it and lose that reply, so it lingers.
    """

    def __init__(self) -> None:
        self._lingering = deque[tuple[float, socket.socket]]()

    def refuse(self, listener: socket.socket) -> None:
        with suppress(OSError):
            client = listener.accept()[0]
            self._lingering.append((time.monotonic() + LINGER_SECONDS, client))
            client.setblocking(False)
            client.send(REFUSAL)
        self.tidy()

    def tidy(self) -> None:
        lingering = self._lingering
        while lingering and (len(lingering) > MOST_LINGERING or lingering[0][0] < time.monotonic()):
            with lingering.popleft()[1] as client, suppress(OSError):
                client.recv(2**18)
