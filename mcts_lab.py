"""The `mcts-lab` command, under a name that users' own `mcts.py` and `games.py` cannot hide."""

import sys
from importlib.machinery import PathFinder
from pathlib import Path

NAMES = "mcts", "games", "mcts_trace"


def main() -> None:
    here = Path(__file__).resolve().parent

    def hides_ours(folder: str) -> bool:
        is_other = Path(folder).resolve() != here
        return is_other and any(PathFinder.find_spec(name, [folder]) for name in NAMES)

    if here not in (Path(folder).resolve() for folder in sys.path):
        sys.path.append(str(here))
    sys.path.sort(key=hides_ours)
    from mcts.cli.main import main as command

    command(prog_name="mcts-lab")


if __name__ == "__main__":
    main()
