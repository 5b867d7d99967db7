"""Work on the site is kept in the browser."""

import json
from urllib.parse import urlencode

from tests.browser.lab import drop
from tests.servers import ROOT

NOTICE = ".notice:not(.waiting)"
UNKEPT = "This browser cannot keep your work"
FORBID = "IDBFactory.prototype.open = () => { throw new DOMException('No', 'SecurityError'); }"
# Writes a database as a build of that version left it, without any of today's code.
PLANT = """stored => new Promise(done => {
  const request = indexedDB.open("mcts-lab", stored.version);
  request.onupgradeneeded = () => {
    const heads = request.result.createObjectStore("heads", { keyPath: "id" });
    heads.createIndex("view_id", "view_id");
    const changes = request.result.createObjectStore("changes", { keyPath: ["id", "revision"] });
    for (const head of stored.heads) heads.add(head);
    for (const change of stored.changes) {
      changes.add({ ...change, data: Uint8Array.from(atob(change.data), c => c.charCodeAt(0)) });
    }
  };
  request.onsuccess = () => done(request.result.close());
})"""


def plant(tab, stored):
    tab.page.goto(f"{tab.server.url}/licences.txt")
    tab.page.evaluate(PLANT, stored)


def visits(tab, path, **query):
    nodes = tab.get(f"{path}/tree?{urlencode({'max_nodes': 10_000, **query})}")["nodes"]
    return [[node["id"], node["visits"]] for node in nodes]


def test_steps_survive_a_closed_tab(tab, open_tab):
    tab.click("+10").next()
    address, cards = tab.address, tab.cards()
    tab.page.close()
    again = open_tab().visit(f"#{urlencode(address)}")
    assert (again.iteration, again.cards()) == (11, cards)
    assert again(NOTICE).count() == 0


def test_two_tabs_that_step_at_once_make_one_search(tab, open_tab):
    other, path = open_tab().visit(), tab.create()
    start = "url => { window.steps = Array.from({length: 25}, () => siteFetch(url, POST)); }"
    finish = "() => Promise.all(steps.map(async step => (await (await step).json()).iteration))"
    for each in (tab, other):
        each.page.evaluate(start.replace("POST", "{method: 'POST'}"), f"api/v1{path}/step")
    iterations = tab.page.evaluate(finish) + other.page.evaluate(finish)
    assert sorted(iterations) == list(range(1, 51))
    assert visits(tab, path) == visits(other, path) == visits(tab, tab.create(iterations=50))

    assert other.ask("POST", f"{path}/step", headers={"If-Match": '"3"'})[0] == 412
    other.call("DELETE", path)
    assert tab.ask("POST", f"{path}/step")[0] == 404


def test_a_change_that_another_tab_overtook_is_made_again(tab, open_tab):
    other, path = open_tab().visit(), tab.create()
    # This tab's worker hears nothing until the other tab has stored a change.
    tab.page.evaluate(
        """url => new Promise(isAsked => {
          const post = Worker.prototype.postMessage;
          Worker.prototype.postMessage = function (message) {
            Worker.prototype.postMessage = post;
            window.deliver = () => post.call(this, message);
            isAsked();
          };
          window.step = siteFetch(url, { method: "POST" });
        })""",
        f"api/v1{path}/step",
    )
    other.post(f"{path}/iterate", {"iterations": 7})
    assert tab.page.evaluate("async () => (deliver(), (await (await step).json()).iteration)") == 8
    assert other.get(path)["iterations"] == 8


def test_forbidden_storage_gives_one_notice_and_work_goes_on(open_tab):
    tab = open_tab()
    tab.page.add_init_script(FORBID)
    tab.visit().click("+10")
    assert tab.iteration == 10
    assert UNKEPT in tab.text(NOTICE)
    assert tab.click("Close", NOTICE).click("+10")(NOTICE).count() == 0
    view = tab.get(tab.path)["view_id"]
    assert tab.post(f"/views/{view}/fork")["iterations"] == 20


def test_when_storage_is_full_work_goes_on_and_what_was_stored_stays(open_tab):
    tab = open_tab()
    quota = {"origin": f"http://127.0.0.1:{tab.server.port}", "quotaSize": 200_000}
    tab.page.context.new_cdp_session(tab.page).send("Storage.overrideQuotaForOrigin", quota)
    path = tab.visit().create("connect_four", 10)
    assert tab(NOTICE).count() == 0
    tab.post(f"{path}/iterate", {"iterations": 60_000})
    assert UNKEPT in tab.text(NOTICE)
    assert tab.post(f"{path}/step")["iteration"] == 60_011

    # A new worker reads the start from the database, and the rest from the tab's memory.
    before = visits(tab, path, max_nodes=50)
    tab.abandon_a_match()
    assert visits(tab, path, max_nodes=50) == before
    assert tab.visit().get(path)["iterations"] == 10


def test_what_version_1_stored_opens(open_tab):
    stored = json.loads((ROOT / "tests/data/browser-1.json").read_text("utf-8"))
    plant(tab := open_tab(), stored)
    tab.visit()
    assert len(stored["visits"]) == len(stored["heads"]) == 3
    for id, plies in stored["visits"].items():
        assert [visits(tab, f"/workspaces/{id}", ply=ply) for ply in range(len(plies))] == plies


def test_a_newer_builds_database_is_left_alone(open_tab):
    plant(tab := open_tab(), {"version": 1000, "heads": [], "changes": []})
    assert tab.visit().click("+10").iteration == 10
    assert UNKEPT in tab.text(NOTICE)


def test_a_dropped_file_is_kept_too(tab):
    saved = tab.ask("GET", f"{tab.create('nim', 30)}/file")[1]
    address = drop(tab, saved).address
    assert tab.visit(f"#{urlencode(address)}").iteration == 30
