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


def run(channels: dict[int, Any], most_connections: int) -> None:
    """Serve waitress's map of sockets until interrupted."""
    selector, watched = selectors.DefaultSelector(), dict[int, tuple[Any, int]]()
    unsettled, sweep_at = set[int](), 0.0
    doorman, most_channels = Doorman(), len(channels) + most_connections

    def update(number: int) -> bool:
        """Watch a socket for what it now waits for; true if that is just its next request."""
        channel = channels.get(number)
        reads = channel is not None and channel.readable()
        writes = channel is not None and not channel.accepting and _can_flush(channel)
        events = selectors.EVENT_READ * bool(reads) | selectors.EVENT_WRITE * bool(writes)
        if watched.get(number) != (channel, events):
            if watched.pop(number, None):
                with suppress(OSError):
                    selector.unregister(number)
            if events:
                selector.register(number, events)
                watched[number] = channel, events
        return channel is None or events == selectors.EVENT_READ

    while True:
        # The sweep notices connections that waitress has timed out.
        if time.monotonic() >= sweep_at:
            unsettled, sweep_at = {*channels, *watched}, time.monotonic() + SWEEP_SECONDS
            doorman.tidy()
        unsettled = {number for number in unsettled if not update(number)}
        for key, events in selector.select(RECHECK_SECONDS if unsettled else SWEEP_SECONDS):
            unsettled.add(key.fd)
            channel = watched[key.fd][0]
            if channel.accepting and len(channels) >= most_channels:
                doorman.refuse(channel.socket)
            elif events & selectors.EVENT_READ:
                wasyncore.read(channel)
            if events & selectors.EVENT_WRITE and key.fd in channels:
                wasyncore.write(channel)
            if channel.accepting:
                unsettled.update(
                    number
                    for number in channels
                    if watched.get(number, (None,))[0] is not channels[number]
                )


def _can_flush(channel: Any) -> bool:
    """Not while a request's thread is sending: the loop would spin, and keep the GIL from it."""
    if not channel.writable() or not channel.outbuf_lock.acquire(blocking=False):
        return False
    channel.outbuf_lock.release()
    return True
