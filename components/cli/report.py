"""`uaa paper`: the ten figures as CSV, and as one HTML file that needs no network."""

import json
from html import escape
from pathlib import Path

import uaa_core as uaa

from ..figures import PLOTLY_SCRIPT
from ..inputs import links
from ..pages.base import Picture
from ..pages.paper import MISPRINTS, Paper
from ..studies import work
from ..studies.exports import Export
from . import output
from .errors import CommandError
from .verbs import HOME

_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>The paper, recomputed</title><link rel="icon" href="data:,">
<style>
body {{ max-width: 1100px; margin: auto; padding: 16px; font: 15px/1.4 Georgia, serif }}
main {{ display: grid; grid-template-columns: repeat(auto-fill, minmax(min(460px, 100%), 1fr)) }}
section {{ margin: 6px 12px }}
h2 {{ font-size: 1.1rem }} .wide {{ grid-column: 1 / -1 }} .plot {{ height: 300px }}
th, td {{ padding: 2px 20px 2px 0; text-align: left }}
</style><script>{plotly}</script></head>
<body><h1>The paper, recomputed</h1><p>{about}</p><main>{sections}</main>
<script>
for (const [id, figure] of Object.entries({figures})) {{
  Plotly.newPlot(id, figure.data, figure.layout, {{ displayModeBar: false, responsive: true }});
}}
</script></body></html>
"""


def _html(picture: Picture) -> str:
    sections = []
    for panel in Paper.panels:
        if panel.plot:
            caption = escape(picture.captions[panel.id])
            body = f'<div class="plot" id="{panel.id}"></div><p>{caption}</p>'
        else:
            rows = (
                "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"
                for place, row in enumerate(picture.grids[panel.id])
                for tag in ["td" if place else "th"]
            )
            body = f"<table>{''.join(rows)}</table>"
        head = f"<h2>{escape(panel.title)}</h2><p>{escape(panel.blurb)}</p>"
        sections.append(f'<section class="{"wide" * panel.wide}">{head}{body}</section>')
    misprints = (f"<li>{escape(text)}</li>" for text in MISPRINTS)
    sections.append(
        f'<section class="wide"><h2>Misprints</h2><ul>{"".join(misprints)}</ul></section>'
    )
    return _PAGE.format(
        plotly=PLOTLY_SCRIPT.read_text("utf-8"),
        about=escape(f"{' '.join(picture.verdict.notes)} Computed by uaa {uaa.__version__}."),
        sections="\n".join(sections),
        figures=json.dumps(picture.figures).replace("<", "\\u003c"),
    )


def write(directory: Path) -> list[Path]:
    page, memory = Paper(), work.Memory()
    request = page.form.read({})
    export = Export.gather(page, request, [], f"{HOME}{page.slug}?{links.query(request)}", memory)
    contents = {f"{name}.csv": export.csv(name) for name in export.table_names}
    contents["report.html"] = _html(
        page.draw(request, work.run(page, [request], memory).results[0])
    )
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CommandError(f"cannot make {directory}: {error.strerror}") from None
    for name, text in contents.items():
        output.write(directory / name, text)
    return [directory / name for name in contents]
