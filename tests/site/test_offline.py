"""After one visit the site needs no network, and a new build still replaces it."""

import json
import re
import shutil

import pytest
from playwright.sync_api import expect

from mcts.site.assets import digest
from tests.browser.lab import PATIENCE
from tests.browser.test_embed import LINK, Blog, settled
from tests.site.hosting import StaticHost
from tests.support import thorough

KEPT = """async () => {
  const cache = await caches.open("mcts-lab " + new URL(".", location).href);
  return (await cache.keys()).map(({ url }) => url.split("/").pop()).sort();
}"""
STATES = """navigator.serviceWorker.getRegistration().then(found =>
  [found?.active, found?.waiting, found?.installing, navigator.serviceWorker.controller]
    .map(each => each?.state))"""
BUILD = "JSON.parse(document.getElementById('site').textContent).build"


@pytest.fixture
def service_workers():
    return "allow"


@pytest.fixture
def folder(site_folder, tmp_path):
    return shutil.copytree(site_folder, tmp_path / "site")


def files_of(folder):
    """Those that every visitor keeps."""
    return sorted(path.name for path in (folder / "assets").iterdir() if "spare-" not in path.name)


def wait_until_kept(tab, names):
    """Until the service worker is in charge, and the site's cache holds just these files."""
    for _ in range(PATIENCE // 100):
        is_settled = tab.page.evaluate(
            "navigator.serviceWorker.getRegistration().then(found => found &&"
            " found.active === navigator.serviceWorker.controller && found.scope === new URL('.',"
            " location).href && !found.installing && !found.waiting)"
        )
        if is_settled and tab.page.evaluate(KEPT) == sorted(names):
            return
        tab.page.wait_for_timeout(100)
    assert is_settled, tab.page.evaluate(STATES)
    assert tab.page.evaluate(KEPT) == sorted(names)


def forget_http_cache(tab):
    tab.page.context.new_cdp_session(tab.page).send("Network.clearBrowserCache")


def rebuild(folder):
    """Changes the scripts as a new build would, in less time. Returns the build's name."""
    renamed = {re.search(r'"build":"(\w+)"', (folder / "index.html").read_text("utf-8"))[1]: "next"}
    for old in list((folder / "assets").glob("*.js")):
        content = old.read_bytes() + b"// the next build\n"
        renamed[old.name] = f"{old.name.split('.')[0]}.{digest(content)}.js"
        old.with_name(renamed[old.name]).write_bytes(content)
        old.unlink()
    for path in (folder / "index.html", folder / "service-worker.js"):
        text = path.read_text("utf-8")
        path.write_text(re.sub("|".join(renamed), lambda old: renamed[old[0]], text), "utf-8")
    return "next"


def export_slides(tab):
    """This fetches a script that the page had no need of before."""
    tab.menu("Export", re.compile("Slides"))
    with tab.page.expect_download() as pending:
        tab("dialog .primary").click()
    return pending.value.path().read_text("utf-8")


def test_a_first_visit_downloads_at_most_15_mb_with_its_offline_copy(open_tab, folder):
    with StaticHost(folder) as host:
        wait_until_kept(open_tab(host).visit().next(4), files_of(folder))
    sizes = [(folder / (path or "index.html")).stat().st_size for path in host.sent]
    assert 5e6 < sum(sizes) <= 15e6


@thorough
def test_a_spare_file_is_kept_once_it_has_been_needed(open_tab, folder):
    [spare] = folder.glob("assets/spare-python.*")
    size = "url => fetch(url).then(reply => reply.blob()).then(({ size }) => size)"
    with StaticHost(folder) as host:
        wait_until_kept(tab := open_tab(host).visit(), files_of(folder))
        tab.page.evaluate(size, f"assets/{spare.name}")
    forget_http_cache(tab)
    assert tab.visit().page.evaluate(size, f"assets/{spare.name}") == spare.stat().st_size


@thorough
def test_two_sites_on_one_host_both_work_without_it(open_tab, folder, site_folder):
    inner = shutil.copytree(site_folder, folder / "inner")
    rebuild(inner)
    with StaticHost(folder) as host:
        tab = open_tab(host).visit().click("+10")
        stored = f"#w={tab.address['w']}"
        wait_until_kept(tab, files_of(folder))
        wait_until_kept(tab.visit("inner/"), files_of(inner))
    forget_http_cache(tab)
    assert tab.visit(f"index.html?from=mail{stored}").iteration == 10
    assert "the next build" not in export_slides(tab)
    search = json.dumps({"selection": "puct", "evaluator": "network"})
    assert tab.visit(f"inner/#game=connect_four&search={search}&iterations=5").iteration == 5
    assert "the next build" in export_slides(tab)


@thorough
def test_a_new_build_replaces_the_kept_one_and_spares_an_open_tab(open_tab, folder):
    with StaticHost(folder) as host:
        old, old_files = open_tab(host).visit().click("+10"), files_of(folder)
        wait_until_kept(old, old_files)
        old_script = (script := folder / "service-worker.js").read_bytes()
        build, new_script = rebuild(folder), script.read_bytes()
        # The new worker is uploaded once the tabs are quiet. If it came while the old one was busy,
        # it could have to wait until that is stopped, which takes minutes under a debugger.
        script.write_bytes(old_script)
        host.sent.clear()
        new = open_tab(host).visit()
        assert new.page.evaluate(BUILD) == build
        wait_until_kept(new, old_files)
        script.write_bytes(new_script)
        new.page.evaluate(
            "navigator.serviceWorker.ready.then(async own => void await own.update())"
        )
        wait_until_kept(new, {*old_files, *files_of(folder)})
        assert not [path for path in host.sent if path.endswith(".bin")]
        forget_http_cache(old)
        assert "the next build" not in export_slides(old.click("+10"))
        stored = f"#w={old.address['w']}"
        old.page.close()
    assert (new.visit(stored).iteration, new.page.evaluate(BUILD)) == (20, build)
    wait_until_kept(new, files_of(folder))


@thorough
def test_a_build_that_is_half_uploaded_does_not_replace_a_whole_one(open_tab, folder):
    with StaticHost(folder) as host:
        tab = open_tab(host).visit()
        wait_until_kept(tab, files_of(folder))
        build = tab.page.evaluate(BUILD)
        rebuild(folder)
        next(folder.glob("assets/slides.*")).write_text("<h1>Please log in</h1>")
        state = tab.page.evaluate(
            """async () => {
              const { installing } = await (await navigator.serviceWorker.ready).update();
              await new Promise(done => { installing.onstatechange = done; });
              return installing.state;
            }"""
        )
        assert state == "redundant"
    forget_http_cache(tab)
    assert tab.visit().click("+10").page.evaluate(BUILD) == build
    assert "Please log in" not in export_slides(tab)


def test_a_browser_without_service_workers_works_online(open_tab):
    tab = open_tab()
    tab.page.add_init_script("delete Navigator.prototype.serviceWorker")
    assert tab.visit().click("+10").iteration == 10
    expect(tab(".notice")).to_have_count(0)


def test_a_frame_in_another_site_works_and_fetches_only_what_it_needs(open_tab, site_folder):
    with StaticHost(site_folder) as host, Blog() as blog:
        page = open_tab(host).page.context.new_page()
        frame = settled(blog.show(page, f"{host.url}/#{LINK}"))
        blog.shutdown()
        frame.locator("button.next").click()
        expect(settled(frame).locator(".transport")).to_contain_text("Iteration 21 of 100")
        assert "service-worker.js" not in host.sent
