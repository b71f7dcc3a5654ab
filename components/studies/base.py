"""What a study declares: its parameters, its jobs and its tables."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar

from ..inputs.kinds import Texts
from ..inputs.request import Form, Request
from .jobs import Compute, Job, Results, Table


class Study(ABC):
    """Parameters in, tables out. The command line needs no more than this."""

    slug: ClassVar[str]
    form: ClassVar[Form]

    @property
    def name(self) -> str:
        """For file names and routes, where the main page's empty slug will not do."""
        return self.slug or "explorer"

    @abstractmethod
    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        """The jobs, most wanted first. Each should take well under a second."""

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        """What is exported. The first is the main one."""
        return {name: result.table for name, result in results.items() if result.table}

    def shown_by(self, request: Request) -> str:
        """The name of the study whose page shows this request."""
        return self.name

    def facts(self, results: Results) -> Mapping[str, Any]:
        """What is exported beside the tables."""
        return next(iter(results.values())).facts

    def from_explorer(self, texts: Texts) -> Texts:
        """The explorer's parameters, as this study's."""
        return texts

    def for_explorer(self, request: Request) -> Texts:
        """The same potential, as the explorer's parameters."""
        return request.texts

    def python(self, request: Request, compute: Compute) -> str:
        """For a page: a script that reproduces its numbers, given `np` and `uaa`."""
        raise NotImplementedError
