"""Results as CSV and JSON, at full precision, with all that is needed to make them again."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote

import numpy as np

import uaa_core as uaa

from ..inputs import links
from ..inputs.kinds import Texts
from ..inputs.request import BadRequestError, Request
from ..inputs.scans import chosen
from ..inputs.tables import TABLE_FILE, Files, TableFile
from ..inputs.units import symbols
from . import work
from .base import Study
from .jobs import Results, Table

FORMAT = 1
KIND = "uaa-export"


@dataclass(frozen=True)
class Curve:
    """The current result, or a pinned one."""

    label: str
    parameters: Texts
    tables: Mapping[str, Table]
    facts: Mapping[str, Any]
    units: Texts  # of each column and fact that has one
    # The rest are for a summary, and are not stored.
    request: Request
    results: Results

    @property
    def symbols(self) -> tuple[str, str]:
        """Of the units of length and of energy."""
        return symbols(self.request.units)

    @staticmethod
    def of(study: Study, label: str, request: Request, results: Results) -> "Curve":
        tables, facts = study.exported(request, results)
        patterns = study.units(request.units.length, request.units.energy) if request.units else {}
        names = [*(column for table in tables.values() for column in table), *facts]
        units = {
            name: unit
            for name in names
            for pattern, unit in patterns.items()
            if re.fullmatch(pattern, name)
        }
        if request.units and "scan" in tables and (kind := chosen(request).parameter.measures):
            units["value"] = getattr(request.units, kind)
        return Curve(label, request.texts, tables, facts, units, request, results)

    def stored(self) -> dict[str, Any]:
        names = "label", "parameters", "tables", "facts", *["units"] * bool(self.units)
        return {name: getattr(self, name) for name in names}


@dataclass(frozen=True)
class Export:
    study: str
    link: str
    curves: list[Curve]
    files: Files = field(default_factory=dict)  # the tables that the curves are of

    @staticmethod
    def gather(
        study: Study, request: Request, pins: Sequence[Request], link: str, runner: work.Runner
    ) -> "Export":
        progress = work.run(study, [request, *pins], runner)
        for index, why in progress.failed_pins.items():
            raise BadRequestError({"": f"Pin {index + 1} cannot be computed. {why}"}, request.texts)
        curves = [
            Curve.of(study, links.pin_label(each, request) if index else "current", each, results)
            for index, (each, results) in enumerate(
                zip([request, *pins], progress.results, strict=True)
            )
        ]
        return Export(study.name, link, curves, files_of([request, *pins]))

    @property
    def table_names(self) -> list[str]:
        return list(self.curves[0].tables)

    def csv(self, name: str) -> str:
        """The names of the columns come first, since NumPy would take a comment for them."""
        tables = [curve.tables.get(name, {}) for curve in self.curves]
        columns = list(dict.fromkeys(column for table in tables for column in table))
        lines = [",".join(["curve", *columns])]
        lines += [f"# {KIND} format {FORMAT}", f"# version: {uaa.__version__}", f"# table: {name}"]
        lines.append(f"# link: {_inert(self.link, '%&?=')}")
        for index, curve in enumerate(self.curves):
            values = " & ".join(
                f"{_inert(key)}={_inert(text)}" for key, text in curve.parameters.items() if text
            )
            lines.append(f"# curve {index}: {values}")
            if method := curve.facts.get("computed_by"):
                lines.append(f"# method of curve {index}: {method.replace('–', '-')}")
            if units := [f"{each}={curve.units[each]}" for each in columns if each in curve.units]:
                lines.append(f"# units of curve {index}: {' & '.join(units)}")
        for index, table in enumerate(tables):
            if table:
                missing = np.full(len(next(iter(table.values()))), np.nan)
                rows = np.array([table.get(column, missing) for column in columns]).T.tolist()
                lines += [f"{index}," + ",".join(map(repr, row)) for row in rows]
        return "\n".join(lines) + "\n"

    def json(self) -> str:
        document: dict[str, Any] = {
            "kind": KIND,
            "format": FORMAT,
            "version": uaa.__version__,
            "study": self.study,
            "link": self.link,
            "curves": [_strict(curve.stored()) for curve in self.curves],
        }
        if self.files:
            document["files"] = {name: file.text() for name, file in self.files.items()}
        return _encoded(document) + "\n"


def files_of(requests: Sequence[Request]) -> Files:
    return {each.texts[TABLE_FILE.key]: each[TABLE_FILE] for each in requests if TABLE_FILE in each}


def _encoded(value: Any) -> str:
    """`json.dumps`, a column at a time: one call for it all would stop every other thread."""
    if isinstance(value, dict):
        pairs = (f"{json.dumps(key)}: {_encoded(item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[" + ", ".join(map(_encoded, value)) + "]"
    return json.dumps(value, allow_nan=False)


def _inert(text: str, also_safe: str = "") -> str:
    """Percent-encode whatever could end a cell, so that typed text never begins one.

    That leaves a spreadsheet no formula to run. It also keeps the file ASCII.
    """
    return quote("".join(text.split()), safe="*/^()+-.:" + also_safe)


def _strict(value: Any) -> Any:
    """JSON has no NaN or infinity: a missing value is null, and the others "inf" and "-inf"."""
    if isinstance(value, np.ndarray):
        return value.tolist() if np.isfinite(value).all() else _strict(value.tolist())
    if isinstance(value, Mapping):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_strict(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def read(data: bytes) -> tuple[str, list[Texts], Files]:
    """The study, each curve's parameters and their tables, from a JSON export in any UTF."""
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is not JSON in UTF-8 or UTF-16 ({error})") from None
    if not isinstance(document, dict) or document.get("kind") != KIND:
        raise ValueError("it is not a file that uaa exported")
    if document.get("format") != FORMAT:
        raise ValueError(f"this release reads format {FORMAT}, not {document.get('format')!r}")
    study, curves = document.get("study"), document.get("curves")
    if (
        isinstance(study, str)
        and isinstance(curves, list)
        and 0 < len(curves) <= 1 + links.MOST_PINS
    ):
        states = [curve.get("parameters") if isinstance(curve, dict) else None for curve in curves]
        if all(
            isinstance(state, dict)
            and all(type(text) in (str, int, float) for text in state.values())
            for state in states
        ):
            texts = [{key: str(text) for key, text in (state or {}).items()} for state in states]
            return study, list(texts), _files(document.get("files", {}))
    raise ValueError("its study or its curves' parameters are damaged")


def _files(stored: object) -> Files:
    if not isinstance(stored, dict) or not all(isinstance(text, str) for text in stored.values()):
        raise ValueError("its files are damaged")
    return {name: TableFile(text.encode(errors="replace")) for name, text in stored.items()}
