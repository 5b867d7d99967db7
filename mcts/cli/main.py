"""The command's entry point."""

import click

from mcts.cli.arena import arena
from mcts.cli.serve import serve
from mcts.cli.train import train


@click.group(commands=[serve, arena, train])
@click.version_option(package_name="mcts-lab")
def main() -> None:
    """Step through Monte Carlo tree search."""
