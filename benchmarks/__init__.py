"""Each runs as `python -m benchmarks.NAME`. See docs/design/benchmarks.md for their methods."""
