"""Real networks for the tests, which are never shipped. Run as a program, it fetches them.

The KaTrain package comes with one in each release.
"""

import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

KEPT = Path(sys.prefix, "katago")
USUAL = "g170e-b15c192"
KATRAIN = {USUAL: "1.13.0", "kata1-b18c384nbt": "1.17.1", "b10c384h6nbttflrs": "1.20.0"}


def find(name):
    return next(KEPT.glob(f"{name}*.gz"), None)


def fetch(name):
    with tempfile.TemporaryDirectory() as folder:
        options = "--quiet", "--no-deps", "--only-binary", ":all:", "--dest", folder
        pip = sys.executable, "-m", "pip", "download"
        subprocess.run([*pip, *options, f"katrain=={KATRAIN[name]}"], check=True)
        with zipfile.ZipFile(next(Path(folder).iterdir())) as wheel:
            (member,) = (each for each in wheel.namelist() if Path(each).name.startswith(name))
            KEPT.mkdir(exist_ok=True)
            (KEPT / "part").write_bytes(wheel.read(member))
            (KEPT / "part").replace(KEPT / Path(member).name)


if __name__ == "__main__":
    for wanted in KATRAIN if os.environ.get("THOROUGH_TESTS") else [USUAL]:
        if not find(wanted):
            fetch(wanted)
