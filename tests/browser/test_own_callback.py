"""The example in docs/architecture.md, as it is printed there."""

import re
import sys

from playwright.sync_api import expect

from benchmarks.serving import ROOT, serve

# Beside it, a clientside callback, which the content security policy has to allow.
INLINE = """
app.clientside_callback("(k) => `k: ${k}`", Output("use-k", "title"), Input("wavenumber", "value"))
"""


def test_a_component_and_a_callback_added_in_the_usual_way(visit):
    guide = (ROOT / "docs/architecture.md").read_text("utf-8")
    section = guide.partition("### Adding a component and a callback")[2]
    example = re.search(r"```python\n(.*?)```", section, re.DOTALL)[1]
    script = example.replace("\nif __name__", f"{INLINE}\nif __name__")
    with serve([sys.executable, "-c", script]) as server:
        user = visit(url=server.url)
        line = user.page.locator("#transmission")
        expect(line).to_contain_text("at k = 2.")
        for k, sweeps, says in (("3", "1", "T = 0.5"), ("4", "2", "T = 0.99")):
            user.page.locator("#wavenumber [role=slider]").press("ArrowRight")
            expect(line).to_contain_text(re.compile(rf"{says}\d+ at k = {k}\."))
            expect(user.page.locator("#use-k")).to_have_attribute("title", f"k: {k}")
            user.press("Use this k")
            user.shows(k=k, sweeps=sweeps)
            expect(user.page.locator("#field-k input")).to_have_value(k)
