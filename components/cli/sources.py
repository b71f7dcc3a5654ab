"""Take a command's parameters from a link or an exported JSON file."""

from pathlib import Path
from urllib.parse import parse_qsl

from ..inputs import links
from ..inputs import parameters as p
from ..inputs.inflatons import INFLATON
from ..inputs.kinds import Texts
from ..inputs.potentials import POTENTIAL
from ..inputs.request import BadRequestError, MissingTableError, Request
from ..inputs.scans import SCAN
from ..inputs.tables import TABLE_FILE, Files, TableFile
from ..studies import exports
from ..studies.base import Study
from ..studies.catalogue import STUDIES
from .errors import CommandError
from .verbs import COMMANDS, Command

_LARGEST_FILE = 200_000_000
_LARGEST_TABLE = 10_000_000  # more than the core takes, so that it says so itself
_EXPORTERS = STUDIES | {command.study.name: command.study for command in COMMANDS}


def is_link(source: str) -> bool:
    return "://" in source or ("?" in source and "=" in source)


def table_at(path: str) -> TableFile:
    try:
        with open(path, "rb") as file:
            return TableFile(file.read(_LARGEST_TABLE))
    except OSError as error:
        raise CommandError(f"--table: cannot read {path}: {error.strerror}") from None
    except ValueError:
        raise CommandError(f"--table: {path!r} is not the name of a file") from None


def states(source: str | None, command: Command, table: str | None) -> tuple[list[Texts], Files]:
    """The current state and each pin's, in the command's own parameters, and their tables.

    `table` is the path of a file that takes the place of a link's table.
    """
    if not source:
        return [{}], {}
    study, requests = _from_link(source, table) if is_link(source) else _from_file(Path(source))
    return _translated(study, requests, command), exports.files_of(requests)


def _translated(study: Study, requests: list[Request], command: Command) -> list[Texts]:
    if study.name == command.study.name:
        return [request.texts for request in requests]
    if (study.form.picker is INFLATON) != (command.form.picker is INFLATON):
        raise CommandError(f"uaa {command.verb} cannot take a potential from {study.name}")
    keys = {parameter.key for parameter in command.form.parameters}
    if study.finds != command.study.finds:
        keys.discard(SCAN.key)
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


def _from_link(link: str, table: str | None) -> tuple[Study, list[Request]]:
    try:
        last, query = links.split(link)
    except ValueError:
        raise CommandError("that is not a link") from None
    # Under a host's path prefix, the main page's link ends in that prefix.
    page = STUDIES.get(last, STUDIES["explorer"])
    named = dict(parse_qsl(query)).get(TABLE_FILE.key)
    files = {named: table_at(table)} if named and table else {}
    try:
        opened = links.open_query(page.form.with_files(files), query)
    except MissingTableError:
        raise CommandError("a link cannot hold a table: add --table FILE") from None
    if opened.ignored:
        raise CommandError(f"the link is damaged: {'; '.join(opened.ignored)}")
    return page, [opened.request, *opened.pins]


def _from_file(path: Path) -> tuple[Study, list[Request]]:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE)
        name, stored, files = exports.read(data)
        if name not in _EXPORTERS:
            raise ValueError(f"it is of an unknown study, {name!r}")
        # Earlier releases kept a table's path, and not its rows.
        paths = {texts[TABLE_FILE.key] for texts in stored if TABLE_FILE.key in texts}
        form = _EXPORTERS[name].form.with_files(files or {each: table_at(each) for each in paths})
        requests = [form.read(texts) for texts in stored]
        for texts, request in zip(stored, requests, strict=True):
            if unknown := texts.keys() - request.texts.keys():
                raise ValueError(f"its parameter {min(unknown)!r} does not apply")
    except OSError as error:
        raise CommandError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, BadRequestError) as error:
        raise CommandError(f"cannot open {path}: {error}") from None
    return _EXPORTERS[name], requests
