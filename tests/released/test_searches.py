"""A seed gives the search that it gave in each release, and what a release stored opens whole."""

import gzip
import json
import shutil
import sqlite3
import warnings
from contextlib import closing
from functools import cache
from importlib.util import find_spec

import pytest

from tests.released.record import DATA, served_views, trace_views
from tests.released.searches import digest, load, play, views

RELEASES = sorted(path.parent.name for path in DATA.glob("*/digests.json"))
every_release = pytest.mark.parametrize("release", RELEASES)


@cache
def pinned(release):
    content = json.loads((DATA / release / "digests.json").read_text())
    return content["digests"], set(content["fields"])


@cache
def saved_files(release):
    return json.loads(gzip.decompress((DATA / release / "saved.json.gz").read_bytes()))


@pytest.mark.filterwarnings("error:The game's file has been edited")
@pytest.mark.filterwarnings("ignore:This environment's observation hides")
@pytest.mark.parametrize(
    ("release", "case"),
    [
        pytest.param(release, case, marks=[pytest.mark.slow] * (not case.endswith(" uct")))
        for release in RELEASES
        for case in saved_files(release)
    ],
)
def test_a_fresh_search_and_a_saved_one_show_what_they_did(release, case, tmp_path):
    if case.startswith("openspiel") and not find_spec("pyspiel"):
        pytest.skip("needs OpenSpiel")
    digests, fields = pinned(release)
    (tmp_path / "saved").write_text(saved_files(release)[case])
    if case.startswith(("Machine", "Auction")):  # other tests in their file have changed since
        warnings.filterwarnings("ignore", "The game's file has been edited")
    fresh, stored = play(case), load(case, tmp_path / "saved")
    assert digest(views(fresh), fields) == digests[case]
    assert digest(views(stored), fields) == digests[case]
    assert stored.step() == fresh.step()


@every_release
def test_a_digest_notices_one_more_iteration(release):
    (digests, fields), workspace = pinned(release), play("nim uct")
    workspace.step()
    assert digest(views(workspace), fields) != digests["nim uct"]


@every_release
def test_a_database_opens_whole(release, make_api, tmp_path):
    digests, fields = pinned(release)
    dump = gzip.decompress((DATA / release / "database.sql.gz").read_bytes()).decode()
    with closing(sqlite3.connect(tmp_path / "old.db")) as connection:
        connection.executescript(dump)
    api = make_api(database=f"sqlite:///{tmp_path / 'old.db'}")
    expected = {name.split()[1]: each for name, each in digests.items() if "database" in name}
    assert len(expected) == 4
    assert {id: digest(served_views(api, id), fields) for id in expected} == expected


@every_release
def test_a_trace_opens_with_its_findings(release):
    digests, fields = pinned(release)
    assert digest(trace_views(DATA / release / "trace.jsonl"), fields) == digests["trace"]


@every_release
def test_a_lesson_opens_and_its_claims_hold(release, make_api, tmp_path):
    shutil.copy(DATA / release / "lesson.toml", tmp_path / "old.toml")
    steps = make_api(lessons=[str(tmp_path)]).get("/lessons/old")["steps"]
    assert len(steps) == (tmp_path / "old.toml").read_text("utf-8").count("[[steps]]")
