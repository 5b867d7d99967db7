"""The files of a site, each named for its content, so that no cache can serve a stale one."""

import hashlib
from pathlib import PurePosixPath
from typing import TypedDict

from mcts.site.archives import Files

# Levels of compression. The tight one saves a tenth, and takes ten times as long. The snapshot is
# most of what there is to compress, so it has the level that just keeps a first visit under 15 MB.
QUICK, FIRM, TIGHT = 12, 16, 18
SPARE = "spare-"  # begins the name of a file that is downloaded only when it is needed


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

    def add_compressed(self, stem: str, content: bytes, level: int = QUICK) -> Download:
        """A host may not compress it. With gzip, a first visit would take 2 MB more."""
        import zstandard

        return self.add(f"{stem}.bin", zstandard.compress(content, level))


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
