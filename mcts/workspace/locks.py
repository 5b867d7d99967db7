"""A lock that a busy thread cannot keep to itself."""

import threading


class FairLock:
    """A thread that lets go and asks again queues behind one that was already waiting.

    A plain lock would let a long run take every slice and starve its readers.
    """

    def __init__(self, holders: int = 1) -> None:
        self._lock = threading.Lock() if holders == 1 else threading.Semaphore(holders)
        self._turnstile = threading.Lock()

    def __enter__(self) -> None:
        with self._turnstile:
            self._lock.acquire()

    def __exit__(self, *_: object) -> None:
        self._lock.release()
