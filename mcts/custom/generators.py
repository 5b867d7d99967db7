"""The random generators that a user's object holds, and the two that all of Python shares."""

import random
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from mcts.rationing.allowance import current

DEEPEST, LONGEST = 4, 64  # a generator is looked for so far inside an object, and in lists so long
PCG_STEP = 0x9E3779B97F4A7C15F39CC0605CEDC835  # odd, and spreads small numbers over 128 bits

_sharing = threading.RLock()


def shared_generators() -> tuple[Any, ...]:
    """Not a constant, so that the static site loads `numpy.random` only for a user's game."""
    return random.random.__self__, np.random.random.__self__  # type: ignore[attr-defined]


def generators_in(thing: Any, depth: int = 0) -> Iterator[Any]:
    if isinstance(thing, (random.Random, np.random.Generator, np.random.RandomState)):
        yield thing
    elif depth < DEEPEST and not isinstance(thing, type | ModuleType | FunctionType):
        parts = thing.values() if isinstance(thing, Mapping) else thing
        if not isinstance(thing, Mapping | list | tuple):
            parts = getattr(thing, "__dict__", {}).values()
        elif len(thing) > LONGEST:
            return
        for part in parts:
            yield from generators_in(part, depth + 1)


def reseed(generator: Any, seed: int) -> object:
    """Gives its mark afterwards."""
    if not isinstance(generator, np.random.Generator):
        generator.seed(seed)
    elif isinstance(bits := generator.bit_generator, np.random.PCG64):
        # Ten times as quick as a new generator's state. The first step mixes the seed in.
        words: Any = {"state": pow(seed + PCG_STEP, 3, 2**128), "inc": PCG_STEP}
        bits.state = {"bit_generator": "PCG64", "state": words, "has_uint32": 0, "uinteger": 0}
        return words["state"]
    else:
        bits.state = type(bits)(seed).state
    return mark_of(generator)


def mark_of(generator: Any) -> object:
    """Changes whenever a number is drawn."""
    if isinstance(generator, random.Random):
        words = generator.getstate()[1]
        return words[0], words[-1]
    if isinstance(generator, np.random.RandomState):
        state: Any = generator.get_state()
        return state[1][0], state[2]
    state = generator.bit_generator.state
    return state["state"]["state"] if state["bit_generator"] == "PCG64" else repr(state)


def shared_marks() -> list[object]:
    return list(map(mark_of, shared_generators()))


@contextmanager
def borrowing_shared() -> Iterator[None]:
    """The shared generators may be seeded in here. Afterwards they go on where they were."""
    while not _sharing.acquire(timeout=0.05):
        current().check()
    try:
        python, numpy = random.getstate(), np.random.get_state()
        try:
            yield
        finally:
            random.setstate(python)
            np.random.set_state(numpy)
    finally:
        _sharing.release()
