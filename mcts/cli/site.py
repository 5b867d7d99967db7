"""`mcts-lab site`."""

from pathlib import Path

import click

from mcts.cli.common import Command, Refusal


@click.command(cls=Command)
@click.argument("folder", type=click.Path(path_type=Path))
@click.option("--game", multiple=True, metavar="FILE.py", help="Build this game in.")
@click.option("--lessons", multiple=True, metavar="FOLDER", help="Build these lessons in.")
def site(folder: Path, game: tuple[str, ...], lessons: tuple[str, ...]) -> None:
    """Write static files that run MCTS Lab in a browser, with no server.

    FOLDER must be new, empty or an earlier site. Put it on any web host.
    """
    from mcts.site.building import build_site

    try:
        build_site(folder, game, lessons, click.echo)
    except OSError as error:
        raise Refusal(f"Cannot write the site: {error}") from None
    click.echo(f'The site is in {folder}. To try it: python -m http.server --directory "{folder}"')
