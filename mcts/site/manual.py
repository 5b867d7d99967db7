"""The docs as web pages with a search, built by Sphinx.

The sources are plain Markdown. What only Sphinx understands is added to a copy of them here.
"""

import html
import re
import tempfile
from pathlib import Path

from mcts.site import tools
from mcts.site.archives import Files
from mcts.web.options import page_folder

FOLDER, INDEX = "docs", "README.md"
CONFIGURATION = """
project = html_title = "MCTS Lab"
extensions = ["myst_parser"]
html_theme = "furo"
html_copy_source = html_use_index = html_show_copyright = False
myst_heading_anchors = 4
# A block of JSON may hold several lines of it, or an ellipsis.
suppress_warnings = ["misc.highlighting_failure"]
"""
FRAME = (
    '<p><b>Try it here,</b> or <a href="{address}">on the full page</a>:</p>\n'
    '<iframe src="{address}&amp;embed=1" title="A live search" loading="lazy" '
    'style="width: 100%; height: 480px; border: 1px solid #aab2bf"></iframe>'
)

_LINK = re.compile(r"(?<!!)\[([^\[\]]*)\]\((?!\w+:)([^)#\s]+)(#[^)\s]*)?\)")
_LIVE = re.compile(r"^<!-- live: #(\S+) -->$", re.M)


def manual_files() -> Files:
    """By their paths in the site."""
    with tempfile.TemporaryDirectory() as name:
        source, built = Path(name, "source"), Path(name, "built")
        for path, content in _sources().items():
            (source / path).parent.mkdir(parents=True, exist_ok=True)
            (source / path).write_bytes(content)
        options = "--quiet", "--fail-on-warning", "--doctree-dir", Path(name, "trees")
        tools.module("build the docs", "sphinx", *options, source, built)
        files = (path for path in built.rglob("*") if path.is_file() and _is_needed(path))
        return {f"{FOLDER}/{x.relative_to(built).as_posix()}": x.read_bytes() for x in files}


def _is_needed(path: Path) -> bool:
    return not path.name.startswith(".") and path.suffix != ".map"


def _sources() -> Files:
    docs, examples = page_folder("docs").resolve(), page_folder("examples").resolve()
    files = {"conf.py": CONFIGURATION.encode()}
    for path in examples.rglob("*.*"):
        if "__pycache__" not in path.parts:
            files[path.relative_to(examples.parent).as_posix()] = path.read_bytes()
    for path in docs.rglob("*.*"):
        name = path.relative_to(docs).as_posix()
        if path.suffix != ".md":
            files[name] = path.read_bytes()
        elif name == INDEX:
            text = path.read_text("utf-8")
            files["index.md"] = (_for_the_site(text, path, docs) + _navigation(text)).encode()
        else:
            files[name] = _for_the_site(path.read_text("utf-8"), path, docs).encode()
    return files


def _for_the_site(text: str, page: Path, docs: Path) -> str:
    """An example becomes a download. The project's other files are not on the site."""
    app = "../" * len(page.relative_to(docs).parts) + "index.html"

    def link(found: re.Match[str]) -> str:
        target = (page.parent / found[2]).resolve()
        if target == docs / INDEX:
            return f"[{found[1]}](/index.md{found[3] or ''})"
        if target.is_relative_to(docs):
            return found[0]
        if target.is_file() and target.is_relative_to(docs.parent / "examples"):
            return f"[{found[1]}](/{target.relative_to(docs.parent).as_posix()})"
        return found[1]

    def live(found: re.Match[str]) -> str:
        return FRAME.format(address=html.escape(f"{app}#{found[1]}"))

    return _LIVE.sub(live, _LINK.sub(link, text))


def _navigation(index: str) -> str:
    """Each section of the index becomes a group in the sidebar."""
    trees = ""
    for section in re.split(r"^## ", index, flags=re.M)[1:]:
        pages = [found[2] for found in _LINK.finditer(section) if not found[2].startswith("..")]
        caption = section.partition("\n")[0]
        trees += (
            f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n" + "\n".join(pages) + "\n```\n"
        )
    return trees
