from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from benchmarks.chromium import chromium
from benchmarks.serving import serve

from ..conftest import unavailable

expect.set_options(timeout=20_000)

# Dash runs the callback for a click a moment after it, so a ready page has to stay ready.
_IS_SETTLED = """() => {
    const isReady = document.documentElement.dataset.state === "ready"
        && !document.querySelector(".panel:not([hidden]) .dash-graph--pending");
    window.readyFrames = isReady ? (window.readyFrames ?? 0) + 1 : 0;
    return readyFrames > 3 && !(window.readyFrames = 0);
}"""


CALLBACKS = "**/_dash-update-component*"


def is_solve(request):
    return request.method == "POST" and "answer.data" in request.post_data_json.get("output", "")


class Visit:
    """One browser context on the dashboard. It notes all console output and foreign requests."""

    def __init__(self, browser, url, size=(1440, 900), **options):
        self.home = url
        self.context = browser.new_context(
            viewport={"width": size[0], "height": size[1]},
            permissions=["clipboard-read", "clipboard-write"],
            **options,
        )
        self.page = self.context.new_page()
        self.complaints, self.sent = [], []  # the events of each request
        self.page.on("console", lambda message: self.complaints.append(message.text))
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        self.page.on("request", self._note)

    def _note(self, request):
        if not request.url.startswith((self.home, "blob:", "data:")):
            self.complaints.append(f"a request to {request.url}")
        if is_solve(request):
            self.sent.append(request.post_data_json["inputs"][0]["value"])

    def open(self, path=""):
        self.page.goto(path if path.startswith("http") else self.home + path)
        return self.settle()

    def settle(self):
        self.page.wait_for_function(_IS_SETTLED, timeout=120_000)
        return self

    def shows(self, **texts):
        """Wait until the picture is of these values."""
        self.page.wait_for_function(
            """(texts) => {
                const shown = exchange.shown?.texts ?? {};
                return Object.entries(texts).every(([key, text]) => shown[key] === text);
            }""",
            arg=texts,
        )
        return self.settle()

    def type(self, key, text):
        box = self.page.locator(f"[id='field-{key}'] input")
        box.fill(text)
        box.press("Enter")

    def press(self, name):
        if self.page.locator("#export button").get_by_text(name, exact=True).count():
            self.page.click("#export summary")
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def plot(self, panel, expression):
        plot = f"#panel-{panel} .js-plotly-plot"
        return self.page.eval_on_selector(plot, f"(plot) => {expression}")

    def at(self, panel, across, down=0.5):
        area = self.page.locator(f"#panel-{panel} .nsewdrag")
        area.scroll_into_view_if_needed()
        box = area.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def zoom(self, panel, low, high):
        self.page.mouse.move(*self.at(panel, low))
        self.page.mouse.down()
        self.page.mouse.move(*self.at(panel, high), steps=4)
        self.page.mouse.up()
        expect(self.page.get_by_role("button", name="Reset zoom")).to_be_visible()
        self.settle()

    def download(self, selector):
        if selector.startswith("header"):
            self.page.click("#export summary")
        with self.page.expect_download() as started:
            self.page.click(selector)
        return started.value.path().read_bytes()

    def copied(self, name):
        self.press(name)
        expect(self.page.locator("#copied-title")).to_contain_text("copied")
        return self.page.evaluate("navigator.clipboard.readText()")

    @property
    def verdict(self):
        return self.page.locator("#verdict")


@pytest.fixture(scope="module")
def browser():
    with ExitStack() as stack:
        try:
            started = stack.enter_context(chromium())
        except FileNotFoundError:
            unavailable("Chromium")
        yield started


@pytest.fixture(scope="package")
def server():
    with serve() as running:
        yield running


@pytest.fixture
def visit(browser, request):
    """Opens a path in a new context. Every visit must end with an empty console."""
    visits = []

    def begin(path="", url=None, **options):
        visits.append(Visit(browser, url or request.getfixturevalue("server").url, **options))
        return visits[-1].open(path)

    yield begin
    for each in visits:
        each.context.close()
    assert [complaint for each in visits for complaint in each.complaints] == []
