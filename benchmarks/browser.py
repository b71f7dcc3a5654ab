"""The page, in headless Chromium at 1440 × 900: `python -m benchmarks.browser`."""

from statistics import median

from playwright.sync_api import Browser, Page

from .chromium import chromium
from .report import show
from .serving import serve

# Notes when the pointer was last pressed, and when the frame after each repaint had been drawn.
_WATCH = """
window.marks = {};
addEventListener("pointerdown", () => { marks = { moved: performance.now() }; }, true);
window.stamp = (name) =>
  requestAnimationFrame(() => setTimeout(() => marks[name] ??= performance.now()));
new MutationObserver(() => {
  if (document.documentElement.dataset.state === "ready") stamp("ready");
}).observe(document, { subtree: true, attributeFilter: ["data-state"] });
window.awaitFirst = (name, selector) => new MutationObserver((_, observer) => {
  if (!document.querySelector(selector)) return;
  observer.disconnect();
  stamp(name);
}).observe(document, { subtree: true, childList: true });
awaitFirst("verdict", "#verdict .answers");
awaitFirst("opened", ".scatterlayer .trace");
"""
_WATCH_REPAINT = """(selector) => new MutationObserver(() => stamp("painted")).observe(
  document.querySelector(selector),
  { subtree: true, childList: true, characterData: true, attributeFilter: ["d"] },
)"""
_SERVER_TIME = """() => {
  const last = performance.getEntries().findLast((e) => e.name.includes("update-component"));
  return last.responseStart - last.requestStart;
}"""
_TRANSFERRED = """() => performance.getEntries()
  .filter((e) => e.transferSize && e.startTime < marks.opened)
  .reduce((total, e) => total + e.transferSize, 0)"""


def _mark(page: Page, name: str, wait_ms: float = 600) -> float:
    page.wait_for_timeout(wait_ms)  # polling would take the processor from what is being timed
    mark = page.wait_for_function(f"() => marks.{name}", polling=200, timeout=120_000)
    return float(mark.json_value())


def _open(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.add_init_script(_WATCH)
    page.goto(url)
    return page


def first_plot(browser: Browser, url: str) -> None:
    verdicts, times, sizes = [], [], []
    for _ in range(9):
        page = _open(browser, url)  # a new context, with nothing cached
        times.append(_mark(page, "opened", 3500))
        verdicts.append(page.evaluate("marks.verdict"))
        sizes.append(page.evaluate(_TRANSFERRED))
        page.close()
    show("Opening the page to the verdict", median(verdicts) / 1e3, "s", most=2)
    show("Opening the page to the first plot", median(times) / 1e3, "s", most=2.5)
    show("Transferred by then", median(sizes) / 1e6, "MB", most=2.5)


def slider(browser: Browser, url: str) -> None:
    """A click on the track, so that no earlier drag has given the server a head start."""
    page = _open(browser, url)
    _mark(page, "ready")
    page.evaluate(_WATCH_REPAINT, "#panel-errors .plot")  # the last of those in view
    track = page.locator("#field-beta .dash-slider-track").bounding_box()
    assert track is not None
    shown, whole, served = [], [], []
    for step in range(21):
        share = 0.4 + 0.012 * step + 0.15 * (step % 2)
        page.mouse.click(track["x"] + share * track["width"], track["y"] + track["height"] / 2)
        ready, moved = _mark(page, "ready"), page.evaluate("marks.moved")
        shown.append(page.evaluate("marks.painted") - moved)
        whole.append(ready - moved)
        served.append(page.evaluate(_SERVER_TIME))
    show("Slider to repaint of the panels in view", median(shown), "ms", most=150)
    show("  of which the server", median(served), "ms", most=80)
    show("Slider to repaint of all seven panels", median(whole), "ms", most=500)
    page.evaluate("awaitFirst('map', '#panel-map .heatmaplayer image')")
    page.click("nav >> text=Accuracy")
    show(
        "Accuracy page to its coarse map",
        (_mark(page, "map") - page.evaluate("marks.moved")) / 1e3,
        "s",
        most=1,
    )


def _clicks(page: Page, key: str, shares: list[float]) -> tuple[list[float], list[float]]:
    """Milliseconds from each click on a slider's track to the repaint, and to the last panel."""
    track = page.locator(f"#field-{key} .dash-slider-track").bounding_box()
    assert track is not None
    shown, whole = [], []
    for share in shares:
        page.mouse.click(track["x"] + share * track["width"], track["y"] + track["height"] / 2)
        ready, moved = _mark(page, "ready"), page.evaluate("marks.moved")
        shown.append(page.evaluate("marks.painted") - moved)
        whole.append(ready - moved)
    return shown, whole


def metric_slider(browser: Browser, url: str) -> None:
    """The table is filled by the first answer after a click, while the slower panels wait."""
    page = _open(browser, f"{url}black-holes?v=1&bh=reissner-nordstrom")
    _mark(page, "ready")
    page.evaluate(_WATCH_REPAINT, "#panel-frequencies .grid")
    shares = [0.1 + 0.03 * step + 0.5 * (step % 2) for step in range(9)]
    shown, whole = _clicks(page, "charge", shares)
    show("A metric's slider to repaint of the frequencies", median(shown), "ms", most=350)
    show("  and of every panel", median(whole) / 1e3, "s", most=3)


def spectrum_slider(browser: Browser, url: str) -> None:
    """Each click is a new universe, whose background has to be evolved."""
    page = _open(browser, f"{url}spectrum")
    _mark(page, "ready")
    page.evaluate(_WATCH_REPAINT, "#panel-scalar .plot")
    shares = [0.3 + 0.03 * step + 0.3 * (step % 2) for step in range(5)]
    shown, whole = _clicks(page, "mass", shares)
    show("The inflaton's mass to the coarse spectra", median(shown) / 1e3, "s", most=0.6)
    show("  and to every panel, checked", median(whole) / 1e3, "s", most=6)


if __name__ == "__main__":
    with serve() as server, chromium() as headless:
        first_plot(headless, server.url)
        slider(headless, server.url)
        metric_slider(headless, server.url)
        spectrum_slider(headless, server.url)
