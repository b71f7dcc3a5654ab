"""What a study declares: its parameters, its jobs, its tables and its answer."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from typing import Any, ClassVar

import uaa_core as uaa

from ..inputs.advice import worded
from ..inputs.kinds import Texts
from ..inputs.numbers import exact
from ..inputs.request import BadRequestError, Form, Request
from ..inputs.scans import SCAN, chosen
from ..inputs.tables import TABLE_FILE, TableFile
from . import scans
from .jobs import Compute, Job, Result, Results, Table
from .quantities import Quantity


class Study(ABC):
    """Parameters in, tables out. The command line needs no more than this."""

    slug: ClassVar[str]
    form: ClassVar[Form]
    finds: ClassVar[str] = ""  # studies that find the same thing can take one another's scan
    scans_alone: ClassVar[bool] = False  # a scan takes the place of the rest
    always_scans: ClassVar[bool] = False

    @property
    def name(self) -> str:
        """For file names and routes, where the main page's empty slug will not do."""
        return self.slug or "explorer"

    @abstractmethod
    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        """The jobs, most wanted first. Each should take well under a second."""

    def jobs(self, request: Request, compute: Compute) -> dict[str, Job]:
        """The plan's, and then any scan's."""
        scan = self.scan_jobs(request) if request.get(SCAN) or self.always_scans else {}
        return scan if scan and self.scans_alone else self.plan(request, compute) | scan

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        """What is exported. The first is the main one."""
        return {
            name: result.table
            for name, result in results.items()
            if result.table and not name.startswith(scans.PREFIX)
        }

    def facts(self, request: Request, results: Results) -> Mapping[str, Any]:
        """What is exported beside the tables."""
        return next(iter(results.values())).facts

    def exported(
        self, request: Request, results: Results
    ) -> tuple[dict[str, Table], Mapping[str, Any]]:
        """The tables and the facts, with those of any scan."""
        tables: dict[str, Table] = {}
        facts: dict[str, Any] = {}
        if not ((found := scans.points(results)) and self.scans_alone):
            tables, facts = self.tables(request, results), dict(self.facts(request, results))
        if found:
            tables["scan"] = self.scan_table(request, results)
            facts |= {"scanned": found[0].facts["name"], "scan_refusals": scans.refusals(found)}
        return tables, facts

    def shown_by(self, request: Request) -> str:
        """The name of the study whose page shows this request."""
        return self.name

    def units(self, length: str, energy: str) -> dict[str, str]:
        """Given those two: by a pattern for their names, the unit of each column and fact."""
        return {}

    def from_explorer(self, texts: Texts) -> Texts:
        """The explorer's parameters, as this study's."""
        return texts

    def for_explorer(self, request: Request) -> Texts:
        """The same potential, as the explorer's parameters."""
        return request.texts

    def python(self, request: Request, compute: Compute) -> str:
        """For a page: a script that reproduces its numbers, given `np` and `uaa`."""
        raise NotImplementedError

    # The answer. A study that has the next three, and `SCAN` in its form, can be scanned.

    def quantities(self, request: Request) -> tuple[Quantity, ...]:
        """Those of `answer`. A scan draws the first two."""
        return ()

    def answer_jobs(self, request: Request, compute: Compute) -> dict[str, Job]:
        """What a scan computes at each value."""
        return {}

    def answer(self, request: Request, results: Results) -> Result:
        """From those jobs' results, or from the plan's so far. Its facts list the `refusals`."""
        return Result(facts={"refusals": []})

    def answer_as_table(self, request: Request, results: Results) -> dict[str, Table]:
        """For a study whose other tables lack it. Empty if there is none."""
        table = self.answer(request, results).table
        return {"answer": table} if table else {}

    def answered_by(self, request: Request) -> str:
        """The method, for a legend."""
        return "Numerical"

    def count(self, request: Request) -> int | None:
        """How many levels or overtones the answer has a row for, if it has such."""
        return None

    def unused_by_answer(self, request: Request) -> Collection[str]:
        """Keys whose change need not compute a scan again."""
        return ()

    def scan_jobs(self, request: Request) -> dict[str, Job]:
        """They do not depend on the parameter's present value, so its slider reuses them."""
        scan = chosen(request)
        one, unused = scan.parameter, {SCAN.key, *self.unused_by_answer(request)}
        unused |= {each.key for each in self.form.parameters if each.display}
        unused.discard(one.key)
        texts = {key: text for key, text in request.texts.items() if key not in unused}
        shared = {"unused": tuple(sorted(unused)), "file": request.get(TABLE_FILE)}
        return {
            f"{scans.PREFIX}{place}": Job(
                self._answer_at,
                {"texts": tuple(sorted((texts | {one.key: exact(value)}).items()))}
                | {"name": one.label, "value": value, **shared},
                for_pins=bool(request[SCAN]),
                out_of_turn=True,
            )
            for place, value in enumerate(scan.values)
        }

    def _answer_at(
        self,
        texts: tuple[tuple[str, str], ...],
        unused: tuple[str, ...],
        file: TableFile | None,
        **place: Any,
    ) -> Result:
        """It takes texts, so that planning a scan need not build all of its potentials."""
        given = dict(texts)
        used = tuple(one for one in self.form.parameters if one.key not in unused)
        try:
            request = Form(used, {given[TABLE_FILE.key]: file} if file else {}).read(given)
            try:
                jobs = self.answer_jobs(request, Job.run)
                found = self.answer(request, {name: job.run() for name, job in jobs.items()})
            except uaa.InputError as error:
                raise request.blame(error) from None
        except (BadRequestError, uaa.AccuracyError) as error:
            found = Result(facts={"refusals": [worded(error)]})
        return Result(found.table, {**found.facts, **place})

    def scan_table(self, request: Request, results: Results) -> Table:
        columns = (name for one in self.quantities(request) for name in one.columns)
        return scans.table(results, columns, self.count(request))
