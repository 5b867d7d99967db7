"""From `python app.py` to the first step and its tree, with an empty and a filled compile cache."""

import tempfile
import time

from benchmarks.common import fresh_server


def launch(cache: str) -> float:
    began = time.perf_counter()
    with fresh_server(env={"NUMBA_CACHE_DIR": cache}) as server:
        path = server.create()
        for route in ("tree", "best-move"):  # what the page asks for first
            server.get(f"{path}/{route}")
        server.post(f"{path}/step")
        server.get(f"{path}/tree")
        took = time.perf_counter() - began
        server.get(f"{path}/history")
        return took


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        cold, warm = launch(cache), launch(cache)
    print(f"empty cache {cold:.1f} s, filled {warm:.1f} s: {cold / warm:.1f} times as long")


if __name__ == "__main__":
    main()
