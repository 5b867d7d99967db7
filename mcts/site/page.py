"""The site's page: the server's own, with the site's addresses and its manifest."""

import json
from typing import Any

from jinja2 import Environment, FileSystemLoader

from mcts.errors import LabError
from mcts.site.assets import Assets
from mcts.web.options import page_folder

FILES = "main.js", "main.css", "slides.js", "icon.svg"
# What a server says in a header.
POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'"
)


def bundled(name: str) -> bytes:
    try:
        return (page_folder("static") / "dist" / name).read_bytes()
    except FileNotFoundError:
        message = "The page is not built yet. Run pip install -r requirements.txt first."
        raise LabError("site_failed", message) from None


def add_page_files(assets: Assets) -> dict[str, str]:
    """From each file's address on a server to its address on the site."""
    return {f"static/dist/{name}": assets.add(name, bundled(name))["url"] for name in FILES}


def page_with(manifest: dict[str, Any]) -> bytes:
    templates = Environment(loader=FileSystemLoader(page_folder("templates")), autoescape=True)
    page = templates.get_template("index.html").render(built=True)
    for on_server, on_site in manifest["page"].items():
        page = page.replace(on_server, on_site)
    additions = (
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
        '<meta name="referrer" content="no-referrer">',
        f'<script type="application/json" id="site">{json.dumps(manifest)}</script>',
    )
    return page.replace("<title>", "\n    ".join([*additions, "<title>"]), 1).encode()
