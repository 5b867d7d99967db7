"""The page in a frame of another site."""

import threading
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.browser.lab import PATIENCE, SETTLE, open_context, serious_violations
from tests.servers import ForkedServer

LINK = "game=connect_four&seed=1&moves=d1+d2&iterations=100&at=20&embed=1"
FORBID_STORAGE = """if (window !== top) {
  const refusal = () => new DOMException("Storage is forbidden.", "SecurityError");
  for (const name of ["localStorage", "sessionStorage", "indexedDB"])
    Object.defineProperty(window, name, { get() { throw refusal(); } });
  navigator.locks.request = () => Promise.reject(refusal());
}"""

CLIPPED = """[...document.querySelectorAll("#app, .embed-board, .loose-moves, .narration, footer")]
  .filter(box => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1)
  .map(box => box.className + ": " + box.textContent)"""


class Blog(ThreadingHTTPServer):
    """Another origin on loopback, which serves its `post` at every path."""

    post = ""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Post)
        self.url = f"http://localhost:{self.server_port}"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def show(self, page, address, size=(720, 480)):
        """Open a long post with this address in a frame, and return the frame."""
        frame = f'<iframe src="{escape(address)}" width={size[0]} height={size[1]} frameborder=0>'
        self.post = f'<input autofocus><p>{frame}</iframe><p style="height: 3000px">'
        page.goto("about:blank")
        page.goto(self.url)
        return page.frames[1]


class Post(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(self.server.post.encode())

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def blog():
    with Blog() as running:
        yield running
        running.shutdown()


@pytest.fixture(scope="module")
def framed(blog, tmp_path_factory):
    database = tmp_path_factory.mktemp("framed") / "lab.db"
    with ForkedServer(database, "--frame-ancestor", blog.url) as running:
        yield running


@pytest.fixture
def page(browser):
    with open_context(browser) as context:
        page, errors = context.new_page(), []
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", lambda error: errors.append(error))
        yield page
    assert errors == []


def settled(frame):
    frame.evaluate(SETTLE, PATIENCE)
    frame.locator("[data-address=current]").wait_for(state="attached")
    return frame


def test_a_server_is_not_framed_unless_it_names_the_site(page, blog, server):
    with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
        frame = blog.show(page, f"{server.url}/#{LINK}")
    assert frame.locator("#app").count() == 0


def test_an_embed_steps_without_storage_and_leaves_its_host_alone(page, blog, framed):
    page.add_init_script(FORBID_STORAGE)
    frame = settled(blog.show(page, f"{framed.url}/#{LINK}"))
    entries = page.evaluate("history.length")
    assert page.evaluate("[document.activeElement.tagName, scrollY]") == ["INPUT", 0]
    expect(frame.locator(".transport")).to_contain_text("Iteration 20 of 100")
    assert frame.locator(".top-bar, .side-panel, .notice").count() == 0
    frame.locator("button.next").click()
    sentence = settled(frame).locator(".narration").text_content()
    assert page.evaluate("[history.length, location.hash]") == [entries, ""]

    frame.locator("svg.tree").hover()
    page.mouse.wheel(0, 40)
    page.wait_for_function("scrollY > 0")

    with page.context.expect_page() as opened:
        frame.get_by_role("link", name="Open in MCTS Lab").click()
    assert "#game=" in opened.value.url
    expect(opened.value.locator(".side-panel .narration")).to_have_text(sentence)


def test_an_embed_can_start_again_and_outlives_its_workspace(page, blog, framed):
    frame = settled(blog.show(page, f"{framed.url}/#{LINK}"))
    frame.locator("button.target").first.click()
    settled(frame).get_by_role("button", name="Start again").click()
    expect(frame.locator(".transport")).to_contain_text("Iteration 20 of 100")
    settled(frame).locator("button.next").click()
    fragment = settled(frame).evaluate("location.hash")
    framed.call("DELETE", f"/workspaces/{fragment[3:].split('&')[0]}")
    frame.evaluate("location.reload()")
    expect(frame.locator(".notice")).to_contain_text("its link was opened again")
    expect(frame.locator(".embed .transport")).to_contain_text("Iteration 20 of 100")


def test_an_embed_with_a_bad_address_shows_no_other_search(page, blog, framed):
    frame = blog.show(page, f"{framed.url}/#game=nim&iterations=many&embed=1")
    expect(frame.get_by_role("alert")).to_contain_text('its key "iterations"')
    assert frame.locator("svg.tree").count() == 0


def test_every_game_fits_the_smallest_frame(open_lab):
    lab = open_lab((640, 400))
    for game in lab.server.get("/games")["games"]:
        lab.visit(f"#game={game['name']}&seed=1&iterations=30&embed=1")
        for _ in range(5):  # the conclusion, and the next iteration's phases
            assert lab.page.evaluate(CLIPPED) == [], game["name"]
            assert lab("svg.tree").bounding_box()["height"] > 280
            lab.next()
    assert serious_violations(lab) == []
