"""Read the command line and run the command. Any failure is one line on standard error."""

import argparse
import os
import sys
from pathlib import Path

import uaa_core as uaa

from ..inputs import links
from ..inputs import parameters as p
from ..inputs.kinds import Choice, FormulaText
from ..inputs.numbers import readable
from ..inputs.request import BadRequestError, Request
from ..studies import work
from ..studies.exports import Export
from . import output, report, sources
from .errors import CommandError
from .overview import Parser, parsers
from .serve import serve
from .verbs import COMMANDS, Command


def _parser() -> Parser:
    parser, verbs = parsers()
    serving = verbs["serve"]
    serving.add_argument("--host", help="the address to listen on (default 127.0.0.1, or UAA_HOST)")
    serving.add_argument("--port", help="(default 8050, or PORT)")
    for command in COMMANDS:
        one = verbs[command.verb]
        one.add_argument(
            "source", nargs="?", help="a link or an exported JSON file; flags override it"
        )
        for parameter in command.form.parameters:
            if parameter.flag:
                values = (
                    "|".join(o.value for o in parameter.options)
                    if isinstance(parameter, Choice)
                    else "VALUE"
                )
                default = f" (default {parameter.default or 'none'})"
                one.add_argument(
                    f"--{parameter.flag}",
                    dest=parameter.key,
                    metavar=values,
                    help=parameter.help + default,
                )
        if any(isinstance(each, FormulaText) for each in command.form.parameters):
            one.add_argument(
                "--set", action="append", metavar="NAME=VALUE", help="a parameter of the formula"
            )
        one.add_argument(
            "--without-uaa",
            action="store_true",
            help="if UAA refuses, give the rest instead of failing",
        )
        one.add_argument("--format", choices=command.formats, help="(default: a readable summary)")
        one.add_argument("--output", type=Path, metavar="FILE", help="(default: standard output)")
    verbs["paper"].add_argument("directory", type=Path)
    return parser


def _attach_values(arguments: list[str]) -> list[str]:
    """argparse would take the -1/2 of `--y-min -1/2` for a flag."""
    joined: list[str] = []
    for word in arguments:
        follows_flag = joined and joined[-1].startswith("--") and "=" not in joined[-1]
        if follows_flag and word.startswith("-") and not word.startswith("--") and word != "-h":
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _flag_name(command: Command, key: str) -> str:
    if key.startswith(p.FORMULA_PREFIX):
        return f"--set {key.removeprefix(p.FORMULA_PREFIX)}"
    return next(
        (
            f"--{parameter.flag}"
            for parameter in command.form.parameters
            if parameter.key == key and parameter.flag
        ),
        "",
    )


def _requests(command: Command, options: argparse.Namespace) -> list[Request]:
    given = {
        parameter.key: text
        for parameter in command.form.parameters
        if (text := getattr(options, parameter.key, None)) is not None
    }
    for setting in getattr(options, "set", None) or []:
        name, _, value = setting.partition("=")
        given[p.FORMULA_PREFIX + name.strip()] = value
    current, *pinned = sources.states(options.source, command) if options.source else [{}]
    current = {**current, **command.form.implied(given)}
    picker = command.form.picker
    family = picker and picker.family({**current, **given}.get(picker.key, ""))
    for name, one in family.symbols.items() if family else ():  # --set serves a named metric too
        if p.FORMULA_PREFIX + name in given:
            given[one.key] = given.pop(p.FORMULA_PREFIX + name)
    request = command.form.read({**current, **given})
    for key in given.keys() - request.texts.keys():
        raise CommandError(
            f"{_flag_name(command, key)} does not go with this potential or the other flags"
        )
    for key in request.parameters:
        name = key.removeprefix(p.FORMULA_PREFIX)
        # The page can show a default for a new name. Here it would hide a typo.
        if (
            key.startswith(p.FORMULA_PREFIX)
            and given.keys() & request.formulas.keys()
            and key not in {**current, **given}
        ):
            raise CommandError(f"the formula's {name!r} needs a value: add --set {name}=VALUE")
    return [request, *(links.read_pin(command.form, texts, request) for texts in pinned)]


def _compute(command: Command, options: argparse.Namespace) -> str:
    try:
        request, *pins = _requests(command, options)
        if command.class_table and options.format == "class":
            return command.class_table(request)  # CLASS reads one spectrum, so pins stay out
        export = Export.gather(
            command.study, request, pins, command.link(request, pins), work.Memory()
        )
    except BadRequestError as bad:
        key, message = next(iter(bad.messages.items()))
        raise CommandError(": ".join(filter(None, [_flag_name(command, key), message]))) from None
    refusal = export.curves[0].facts.get("refusal")
    if refusal and not options.without_uaa:
        raise CommandError(f"{refusal} Add --without-uaa to get the rest.")
    if command.latex and options.format == "latex":
        return "\n".join(map(command.latex, export.curves))
    if options.format:
        return export.csv(export.table_names[0]) if options.format == "csv" else export.json()
    lines = command.summary(export.curves[0])
    if isinstance(request.subject, uaa.Table):
        lines.append(f"The table fixes V to about {readable(request.subject.fit_error, 2)}.")
    for curve in export.curves[1:]:
        lines += ["", f"Pinned, {curve.label}:", *command.summary(curve)]
    return "\n".join([*lines, *filter(None, [export.link]), ""])


def _dispatch(options: argparse.Namespace) -> None:
    if options.verb == "serve":
        serve(options.host, options.port)
    elif options.verb == "paper":
        print(*report.write(options.directory), sep="\n")
    else:
        text = _compute(next(one for one in COMMANDS if one.verb == options.verb), options)
        if options.output:
            output.write(options.output, text)
        else:
            sys.stdout.write(text)
    sys.stdout.flush()


def run(arguments: list[str]) -> int:
    try:
        _dispatch(_parser().parse_args(_attach_values(arguments)))
    except CommandError as error:
        print("uaa:", " ".join(str(error).split()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if not isinstance(error, BrokenPipeError):  # as when `head` has seen enough
            print(f"uaa: cannot write the output: {error.strerror}", file=sys.stderr)
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return 0
