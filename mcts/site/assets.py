"""The files of a site, each named for its content, so that no cache can serve a stale one."""

import gzip
import hashlib
from pathlib import PurePosixPath
from typing import TypedDict

from mcts.site.archives import Files


class Download(TypedDict):
    url: str
    bytes: int


class Assets:
    def __init__(self) -> None:
        self.files: Files = {}

    def add(self, name: str, content: bytes) -> Download:
        path = PurePosixPath(name)
        url = f"assets/{path.stem}.{digest(content)}{path.suffix}"
        self.files[url] = content
        return {"url": url, "bytes": len(content)}

    def add_gzipped(self, stem: str, content: bytes) -> Download:
        """A host may not compress it. One that saw .gz might have the browser unpack it too."""
        return self.add(f"{stem}.bin", gzip.compress(content, 7, mtime=0))


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
