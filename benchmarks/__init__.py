"""Benchmarks. Run one with `python -m benchmarks.NAME`; docs/design/benchmarks.md has the results."""
