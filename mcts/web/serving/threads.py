"""Keeping server threads free for short requests while long ones run."""

import threading
import time
from collections.abc import Callable, Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

# Python runs one thread at a time. With more, short requests spend their time passing the GIL.
SHORT_THREADS = 1
MAX_THREADS = 500
LONG_SECONDS = 0.02


class ElasticThreads:
    """WSGI middleware that asks for one more thread for each request that is taking long."""

    def __init__(self, app: WSGIApplication) -> None:
        self._app = app
        self._began: dict[int, float] = {}
        self._busy = threading.Event()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        self._began[threading.get_ident()] = time.monotonic()
        self._busy.set()
        try:
            return self._app(environ, start_response)
        finally:
            del self._began[threading.get_ident()]

    def watch(self, resize: Callable[[int], None]) -> None:
        """Never returns; run it in a daemon thread."""
        count = SHORT_THREADS
        while self._busy.wait():
            time.sleep(LONG_SECONDS / 2)
            self._busy.clear()
            began = list(self._began.values())
            if began:
                self._busy.set()
            cutoff = time.monotonic() - LONG_SECONDS
            wanted = min(SHORT_THREADS + sum(moment < cutoff for moment in began), MAX_THREADS)
            if wanted != count:
                resize(count := wanted)
