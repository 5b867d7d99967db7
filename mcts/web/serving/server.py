"""Serving the app with waitress."""

import errno
import logging
import re
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any
from wsgiref.types import WSGIApplication

from flask import Flask
from waitress import wasyncore
from waitress.server import create_server

from mcts.errors import LabError
from mcts.formats.changes import Change
from mcts.rationing.allowance import Allowance
from mcts.web.options import DEFAULT_PORT, Options
from mcts.web.serving import process, warming
from mcts.web.serving.connections import Doorman, WatchfulChannel
from mcts.web.serving.following import FollowedFile
from mcts.web.serving.relay import Relay
from mcts.workspace.opening import with_suited_search

# Windows reserves ports by the hundred, as for Hyper-V, and refuses them with error 10013.
PORTS_TRIED, RESERVED = 1000, (errno.EACCES, 10013)
POLL_SECONDS = 1.0
HELD_BYTES = 512  # more than a reply's head, which then goes out in one packet with its body


def serve(
    create_app: Callable[[Options], Flask],
    options: Options,
    shown: Sequence[Change] = (),
    followed: FollowedFile | None = None,
    ply: int | None = None,
) -> None:
    """Run until interrupted. The page opens on the workspace `shown`, which follows its file.

    It shows the position after `ply` moves, or else the last.
    """
    process.tune()
    app, address, run = prepare(create_app, options)
    shared = app.extensions["mcts"]
    if shown:
        with Allowance(memory=shared.memory):
            catalog = shared.workspaces.resources.catalog
            id = shared.workspaces.add(with_suited_search(shown, catalog)).id
        address += f"#w={id}" if ply is None else f"#w={id}&move={ply}"
        if followed:
            shared.is_following.set()
            arguments = shared.workspaces, id, shared.memory
            threading.Thread(target=followed.follow, args=arguments, daemon=True).start()
    print(f"MCTS Lab is at {address} (Ctrl+C stops it)", flush=True)
    warming.start(shared.memory.usable)
    if not options.no_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    with suppress(KeyboardInterrupt):
        run()


def prepare(
    create_app: Callable[[Options], Flask], options: Options
) -> tuple[Flask, str, Callable[[], None]]:
    """The app, the address that it listens on, and the function that answers for ever."""
    listener = _listen(options)
    options = options.model_copy(update={"port": listener.getsockname()[1]})
    app = create_app(options)
    relay, poll = attach(app, listener, options)
    app.extensions["mcts"].pacer.is_crowded = relay.is_crowded
    return app, _address(listener, options), partial(relay.run, poll)


def attach(
    app: WSGIApplication, listener: socket.socket, options: Options
) -> tuple[Relay, Callable[[], None]]:
    """The relay that answers in place of waitress's threads, and one turn of the socket loop."""
    relay, channels = Relay(), dict[int, Any]()
    server: Any = create_server(app, channels, sockets=[listener], **_waitress_settings(options))
    server.adj.send_bytes = HELD_BYTES
    wake_loop = server.pull_trigger
    server.task_dispatcher, server.channel_class = relay, WatchfulChannel
    server.pull_trigger = lambda: relay.is_leading() or wake_loop()
    logging.getLogger("waitress").addFilter(_without_ids)
    doorman, admit = Doorman(), server.handle_accept
    most = len(channels) + process.most_connections()
    server.handle_accept = lambda: admit() if len(channels) < most else doorman.refuse(listener)

    def poll() -> None:
        wasyncore.loop(POLL_SECONDS, use_poll=True, map=channels, count=1)
        doorman.tidy()

    return relay, poll


def _waitress_settings(options: Options) -> dict[str, Any]:
    settings = {
        "threads": 0,
        "url_prefix": options.url_prefix,
        "connection_limit": sys.maxsize,  # the doorman refuses instead, with a reply
        "recv_bytes": 2**18,
        # Up to here the app itself refuses an oversized body, with a reply that explains.
        "max_request_body_size": int(max(options.max_file_mb * 2e6, 2**30)),
    }
    if options.trusted_proxy:
        settings["trusted_proxy"] = options.trusted_proxy
        settings["trusted_proxy_headers"] = {"x-forwarded-for", "x-forwarded-proto"}
    else:
        settings["clear_untrusted_proxy_headers"] = False  # nothing here reads them
    return settings


def _listen(options: Options) -> socket.socket:
    first = DEFAULT_PORT if options.port is None else options.port
    family = socket.AF_INET6 if ":" in options.host else socket.AF_INET
    for port in range(first, first + (PORTS_TRIED if options.port is None else 1)):
        try:
            # macOS lets a loopback listener share a port that another holds on every address.
            if port and options.host in ("127.0.0.1", "localhost") and _answers(port):
                continue
            both = options.host == "::" and socket.has_dualstack_ipv6()
            return socket.create_server(
                (options.host, port), family=family, backlog=1024, dualstack_ipv6=both
            )
        except OSError as error:
            is_reserved = error.errno in RESERVED and options.port is None
            if error.errno != errno.EADDRINUSE and not is_reserved:
                message = f"Cannot listen on {options.host} port {port}: {error.strerror}."
                raise LabError("cannot_listen", message, "host") from None
    raise LabError("port_taken", f"Port {first} is in use; choose another with --port.", "port")


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        probe.settimeout(0.1)
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _address(listener: socket.socket, options: Options) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    path = f"/{options.url_prefix.strip('/')}".rstrip("/")
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{path}/"


def _without_ids(record: logging.LogRecord) -> bool:
    record.msg, record.args = re.sub(r"[0-9a-f]{32}", "<id>", record.getMessage()), ()
    return True
