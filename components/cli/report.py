"""`uaa paper`: the ten figures as CSV, and as one HTML file that needs no network."""

import json
from html import escape
from pathlib import Path

import uaa_core as uaa

from ..figures import PLOTLY_SCRIPT, paper
from ..inputs import links
from ..inputs.cases import CITATION
from ..studies import work
from ..studies.exports import Export
from ..studies.paper import MISPRINTS, PaperStudy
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


def _html(drawn: paper.Drawn) -> str:
    def head(title: str, blurb: str) -> str:
        return f"<h2>{escape(title)}</h2><p>{escape(blurb)}</p>"

    rows = "".join(
        "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"
        for place, row in enumerate(drawn.claims)
        for tag in ["td" if place else "th"]
    )
    claims = head(paper.CLAIMS_TITLE, paper.CLAIMS_BLURB)
    sections = [f'<section class="wide">{claims}<table>{rows}</table></section>']
    for plate in paper.PLATES:
        body = f'<div class="plot" id="{plate.id}"></div><p>{escape(drawn.captions[plate.id])}</p>'
        sections.append(f"<section>{head(plate.title, plate.blurb)}{body}</section>")
    misprints = (f"<li>{escape(text)}</li>" for text in MISPRINTS)
    sections.append(
        f'<section class="wide"><h2>Misprints</h2><ul>{"".join(misprints)}</ul></section>'
    )
    return _PAGE.format(
        plotly=PLOTLY_SCRIPT.read_text("utf-8"),
        about=escape(f"{CITATION} (CC BY 4.0). Computed by uaa {uaa.__version__}."),
        sections="\n".join(sections),
        figures=json.dumps(drawn.figures).replace("<", "\\u003c"),
    )


def write(directory: Path) -> list[Path]:
    study, memory = PaperStudy(), work.Memory()
    request = study.form.read({})
    export = Export.gather(study, request, [], f"{HOME}{study.slug}?{links.query(request)}", memory)
    contents = {f"{name}.csv": export.csv(name) for name in export.table_names}
    contents["report.html"] = _html(paper.draw(work.run(study, [request], memory).results[0]))
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CommandError(f"cannot make {directory}: {error.strerror}") from None
    for name, text in contents.items():
        output.write(directory / name, text)
    return [directory / name for name in contents]
