"""Run the jobs of a request and of its pins, a slice of time at a time."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol

import uaa_core as uaa
from uaa_core.for_front_end import deadline

from ..inputs.advice import worded
from ..inputs.request import BadRequestError, Request
from .base import Study
from .jobs import Job, Result

#: No picture or download is computed for longer than this.
MOST_SECONDS = 15.0


class OutOfTimeError(BadRequestError):
    pass


class Runner(Protocol):
    def recall(self, job: Job) -> Result | None:
        """The result, if it can be had without computing."""

    def compute(self, job: Job) -> Result: ...


class Memory:
    """Keeps the results of one request, in front of a shared cache if there is one."""

    def __init__(self, shared: Runner | None = None) -> None:
        self._shared = shared
        self._results: dict[str, Result] = {}
        self.computed = 0  # results that were not to be had from the cache

    def recall(self, job: Job) -> Result | None:
        found = self._results.get(job.key) or (self._shared.recall(job) if self._shared else None)
        if found:
            self._results[job.key] = found
        return found

    def compute(self, job: Job) -> Result:
        if not self.recall(job):
            self._results[job.key] = self._shared.compute(job) if self._shared else job.run()
            self.computed += 1
        return self._results[job.key]


@dataclass
class Progress:
    """`results[0]` is the current request's, and the rest are the pins'."""

    results: list[dict[str, Result]]
    done: int
    total: int
    failed_pins: dict[int, str]
    is_cut_short: bool = False


@contextmanager
def refusals(request: Request) -> Iterator[None]:
    """Turn every way in which the core refuses into a `BadRequestError`."""
    try:
        yield
    except uaa.InputError as error:
        raise request.blame(error) from None
    except uaa.AccuracyError as error:
        raise BadRequestError({"": explained(error, request)}, request.texts) from None


def explained(refusal: uaa.AccuracyError, request: Request) -> str:
    has_tolerance = any(one.flag == "tolerance" for one in request.parameters.values())
    lacks_units = isinstance(request.subject, uaa.Table) and not request.units
    hint = " The table was read with ħ = 2m = 1: if it has units, give them with units=."
    return worded(refusal, has_tolerance) + hint * lacks_units


def out_of_time(what: str) -> str:
    return (
        f"{what} needs more than the {MOST_SECONDS:g} s that one request may take. Ask for fewer "
        "levels, overtones, sweeps or pins, narrow the range, or run it from Python."
    )


@contextmanager
def time_limit(request: Request) -> Iterator[None]:
    try:
        with deadline.within(MOST_SECONDS):
            yield
    except TimeoutError:
        raise OutOfTimeError({"": out_of_time("This")}, request.texts) from None


def run(
    study: Study,
    requests: Sequence[Request],
    runner: Runner,
    seconds: float = math.inf,
    already: int = 0,
    part_will_do: bool = False,
) -> Progress:
    """Go on past `already` jobs, even if the cache has lost them, and then until time is up.

    If making up for lost jobs meets the time limit, that is no fault of the request's. The
    progress is then less than before, and the next request goes on from it. With
    `part_will_do`, a later job that is too long ends the work, and what came before it stands.
    """
    stop = time.monotonic() + seconds
    progress = Progress([{} for _ in requests], 0, 0, {})
    plans: list[dict[str, Job]] = [{} for _ in requests]

    @contextmanager
    def working_for(index: int) -> Iterator[None]:
        try:
            with refusals(requests[index]):
                yield
        except BadRequestError as bad:
            if not index:
                raise
            progress.failed_pins[index - 1] = str(bad)

    for index, request in enumerate(requests):
        with working_for(index):
            plans[index] = study.jobs(request, runner.compute)
    own = [(0, name, job) for name, job in plans[0].items()]
    pinned = [
        (index, name, job)
        for index, plan in enumerate(plans)
        for name, job in plan.items()
        if index and job.for_pins
    ]
    urgent = max(place for place, (_, _, job) in enumerate(own) if job.for_pins) + 1
    queue = own[:urgent] + pinned + own[urgent:]
    progress.total = len(queue)
    has_made_up = False
    for index, name, job in queue:
        is_known = runner.recall(job) is not None
        if progress.done > already and time.monotonic() > stop and not is_known:
            break
        if index - 1 not in progress.failed_pins:
            try:
                with working_for(index):
                    progress.results[index][name] = runner.compute(job)
                    has_made_up |= progress.done < already and not is_known
            except TimeoutError:
                if has_made_up:
                    break
                if not (part_will_do and progress.results[0]):
                    raise
                progress.total, progress.is_cut_short = progress.done, True
                break
        progress.done += 1
    for index, name, job in queue[progress.done :]:
        if job.out_of_turn and progress.results[index] and (known := runner.recall(job)):
            progress.results[index][name] = known
    return progress
