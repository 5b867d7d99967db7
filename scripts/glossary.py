"""Write docs/glossary.md from the page's glossary: `python -m scripts.glossary`."""

import json
from pathlib import Path

ROOT = Path(__file__).parent.parent
TARGET = ROOT / "docs" / "glossary.md"
OPENING = """# Glossary

The words of MCTS Lab, from the most basic on. [The tutorial](tutorial.md) shows the first of them
at work. The page has the same list: click any word with a dotted line under it.

| term | meaning |
|---|---|
"""


def as_markdown() -> str:
    entries = json.loads((ROOT / "static/src/locales/en/glossary.json").read_text("utf-8"))
    return OPENING + "".join(f"| **{x['term']}** | {x['meaning']} |\n" for x in entries.values())


if __name__ == "__main__":
    TARGET.write_text(as_markdown(), "utf-8")
