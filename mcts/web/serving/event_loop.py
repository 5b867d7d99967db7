"""A socket loop for waitress whose cost does not grow with the idle connections.

waitress's own loop asks every connection what it is waiting for on each turn, and a request takes
several turns. With a class connected, that alone would use much of the processor.
"""

import selectors
import time
from contextlib import suppress
from typing import Any

from waitress import wasyncore

from mcts.web.serving.connections import Doorman

SWEEP_SECONDS = 1.0
RECHECK_SECONDS = 0.05


class EventLoop:
    """Over waitress's map of sockets. One thread at a time may use it."""

    def __init__(self, channels: dict[int, Any], most_connections: int) -> None:
        self._channels, self._most_channels = channels, len(channels) + most_connections
        self._selector, self._doorman = selectors.DefaultSelector(), Doorman()
        self._watched = dict[int, tuple[Any, int]]()
        self._unsettled, self._sweep_at = set[int](), 0.0

    def turn(self) -> None:
        """Wait until some sockets are ready, and read or write them."""
        channels, watched = self._channels, self._watched
        # The sweep notices connections that waitress has timed out.
        if time.monotonic() >= self._sweep_at:
            self._unsettled, self._sweep_at = (
                {*channels, *watched},
                time.monotonic() + SWEEP_SECONDS,
            )
            self._doorman.tidy()
        unsettled = self._unsettled = {each for each in self._unsettled if not self._update(each)}
        for key, events in self._selector.select(RECHECK_SECONDS if unsettled else SWEEP_SECONDS):
            unsettled.add(key.fd)
            channel = watched[key.fd][0]
            if channel.accepting:
                self._accept(channel)
            elif events & selectors.EVENT_READ:
                wasyncore.read(channel)
            if events & selectors.EVENT_WRITE and key.fd in channels:
                wasyncore.write(channel)

    def _accept(self, server: Any) -> None:
        if len(self._channels) >= self._most_channels:
            return self._doorman.refuse(server.socket)
        wasyncore.read(server)
        newest = next(reversed(self._channels))
        self._unsettled.add(newest)

    def _update(self, number: int) -> bool:
        """Watch a socket for what it now waits for; true if that is just its next request."""
        channel = self._channels.get(number)
        reads = channel is not None and channel.readable()
        writes = channel is not None and not channel.accepting and _can_flush(channel)
        events = selectors.EVENT_READ * bool(reads) | selectors.EVENT_WRITE * bool(writes)
        if self._watched.get(number) != (channel, events):
            if self._watched.pop(number, None):
                with suppress(OSError):
                    self._selector.unregister(number)
            if events:
                self._selector.register(number, events)
                self._watched[number] = channel, events
        return channel is None or events == selectors.EVENT_READ


def _can_flush(channel: Any) -> bool:
    """Not while a request's thread is at it: the loop would spin, and keep the GIL from it."""
    if not channel.writable() or (
        channel.requests and channel.total_outbufs_len < channel.adj.send_bytes
    ):
        return False
    if not channel.outbuf_lock.acquire(blocking=False):
        return False
    channel.outbuf_lock.release()
    return True
