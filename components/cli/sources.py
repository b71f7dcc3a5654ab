"""Take a command's parameters from a link or an exported JSON file."""

from pathlib import Path

from ..inputs import links
from ..inputs import parameters as p
from ..inputs.inflatons import INFLATON
from ..inputs.kinds import Texts
from ..inputs.potentials import POTENTIAL
from ..inputs.request import BadRequestError, Request
from ..studies import exports
from ..studies.base import Study
from ..studies.catalogue import STUDIES
from .errors import CommandError
from .verbs import COMMANDS, Command

_LARGEST_FILE = 200_000_000
_EXPORTERS = STUDIES | {command.study.name: command.study for command in COMMANDS}


def states(source: str, command: Command) -> list[Texts]:
    """The current state and each pin's, in the command's own parameters."""
    is_link = "://" in source or ("?" in source and "=" in source)
    study, requests = _from_link(source) if is_link else _from_file(Path(source))
    if study.name == command.study.name:
        return [request.texts for request in requests]
    if (study.form.picker is INFLATON) != (command.form.picker is INFLATON):
        raise CommandError(f"uaa {command.verb} cannot take a potential from {study.name}")
    keys = {parameter.key for parameter in command.form.parameters}
    translated = [
        command.study.from_explorer({POTENTIAL.key: each.family.key, **study.for_explorer(each)})
        for each in requests
    ]
    return [
        {
            key: text
            for key, text in texts.items()
            if key in keys or key.startswith(p.FORMULA_PREFIX)
        }
        for texts in translated
    ]


def _from_link(link: str) -> tuple[Study, list[Request]]:
    try:
        last, query = links.split(link)
    except ValueError:
        raise CommandError("that is not a link") from None
    # Under a host's path prefix, the main page's link ends in that prefix.
    page = STUDIES.get(last, STUDIES["explorer"])
    opened = links.open_query(page.form, query)
    if opened.ignored:
        raise CommandError(f"the link is damaged: {'; '.join(opened.ignored)}")
    return page, [opened.request, *opened.pins]


def _from_file(path: Path) -> tuple[Study, list[Request]]:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE)
        name, stored = exports.read(data)
        if name not in _EXPORTERS:
            raise ValueError(f"it is of an unknown study, {name!r}")
        requests = [_EXPORTERS[name].form.read(texts) for texts in stored]
        for texts, request in zip(stored, requests, strict=True):
            if unknown := texts.keys() - request.texts.keys():
                raise ValueError(f"its parameter {min(unknown)!r} does not apply")
    except OSError as error:
        raise CommandError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, BadRequestError) as error:
        raise CommandError(f"cannot open {path}: {error}") from None
    return _EXPORTERS[name], requests
