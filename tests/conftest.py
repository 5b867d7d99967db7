import gc
import os
import random
import signal
from types import SimpleNamespace

import psutil
import pytest
from hypothesis import HealthCheck, settings

from mcts.custom import checking
from mcts.web.app import create_app
from mcts.web.options import Options
from tests.site.hosting import StaticHost, built_once
from tests.support import IS_THOROUGH, Api

ENGINE = "MCTS_LAB_ENGINE"  # lets any of the tests run on plain Python

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

for name in [name for name in os.environ if name.startswith("MCTS_LAB_") and name != ENGINE]:
    del os.environ[name]
# Each worker has at most one core, for which a library's own threads would only fight.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", JAX_DISABLE_MOST_OPTIMIZATIONS="1")
if not IS_THOROUGH:
    checking.GAMES = 20  # before a class is first searched; `check_game` keeps its own default
# A shell's background job ignores Ctrl+C, and so would the programs that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_configure(config):
    config.addinivalue_line("markers", "needs_server: a test of the page that the site cannot run")


def pytest_collection_finish():
    """Spare each full garbage collection the modules' many objects, and have fewer of them."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_itemcollected(item):
    if {"browser", "site_folder"} & set(item.fixturenames) or item.get_closest_marker("long"):
        item.add_marker(pytest.mark.slow)


def pytest_collection_modifyitems(items):
    """The longest first, so that no worker is left with one while the others are done."""
    items.sort(key=lambda item: [not item.get_closest_marker(name) for name in ("long", "slow")])


def pytest_xdist_auto_num_workers():
    """One more than there are cores, since a test that drives a server or a page often waits."""
    return (psutil.cpu_count(logical=False) or 1) + 1


@pytest.fixture(autouse=True)
def same_seeds_each_time(monkeypatch):
    """For workspaces that are given none."""
    drawing = SimpleNamespace(randbelow=random.Random(0).randrange)
    monkeypatch.setattr("mcts.formats.changes.secrets", drawing)


@pytest.fixture
def make_api(tmp_path):
    """Starts apps that share one database, as restarts or a second server would."""
    apps = []

    def make(**options):
        options.setdefault("database", f"sqlite:///{tmp_path / 'lab.db'}")
        apps.append(create_app(Options(**options)))
        return Api(apps[-1])

    yield make
    for app in apps:
        app.extensions["mcts"].workspaces.store.close()


@pytest.fixture(scope="session")
def site_folder(tmp_path_factory):
    """The static site, built once for the whole run."""
    return built_once(tmp_path_factory)


@pytest.fixture(scope="session")
def site_host(site_folder):
    with StaticHost(site_folder) as host:
        yield host
    # Whatever the tests did on the page, a visitor could also do offline.
    assert not [path for path in host.sent if path.startswith("assets/spare-")]


@pytest.fixture
def api(make_api):
    return make_api()
