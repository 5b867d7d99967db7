"""The site's page, with its manifest and its first screen, and its service worker."""

import json
from typing import Any

from jinja2 import Environment, FileSystemLoader

from mcts.errors import LabError
from mcts.site.archives import Files
from mcts.site.assets import SPARE, Assets
from mcts.site.folder import PAGE
from mcts.web.options import page_folder

FILES = "main.js", "main.css", "slides.js", "icon.svg"
EDITOR = "editor.js"
SERVICE_WORKER = "service-worker.js"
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
    names = {name: name for name in FILES} | {EDITOR: SPARE + EDITOR}
    return {
        f"static/dist/{old}": assets.add(new, bundled(old))["url"] for old, new in names.items()
    }


def entry_files(
    manifest: dict[str, Any], assets: Assets, spare: list[str], first_screen: dict[str, Any]
) -> Files:
    """The page and the service worker, whose names stay the same from build to build.

    The `spare` files are kept for use offline only once a visitor has needed them.
    """
    page = _page(manifest, first_screen)
    files = [url for url in assets.files if url not in spare]
    build = {"name": manifest["build"], "page": page, "files": files, "spare": spare}
    script = f"const BUILD = {json.dumps(build)};\n{{\n{bundled('site-offline.js').decode()}}}\n"
    return {PAGE: page.encode(), SERVICE_WORKER: script.encode()}


def _page(manifest: dict[str, Any], first_screen: dict[str, Any]) -> str:
    templates = Environment(loader=FileSystemLoader(page_folder("templates")), autoescape=True)
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return templates.get_template("site.html").render(
        manifest=manifest, first_screen=first_screen, policy=POLICY
    )
