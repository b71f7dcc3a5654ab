"""Read the command line and run the command. Any failure is one line on standard error."""

import argparse
import os
import sys
from pathlib import Path

import uaa_core as uaa

from ..inputs import links, scans, units
from ..inputs import parameters as p
from ..inputs.advice import in_a_shell
from ..inputs.kinds import Choice, FormulaText, Parameter
from ..inputs.metrics import FIELD, F
from ..inputs.numbers import readable
from ..inputs.potentials import ELL
from ..inputs.request import BadRequestError, Request
from ..inputs.tables import TABLE_FILE, TableName
from ..studies import spectrum, work
from ..studies.exports import Export
from . import output, pairs, report, sources
from .errors import CommandError
from .overview import Parser, parsers
from .serve import serve
from .verbs import COMMANDS, Command


def _by_flag(command: Command) -> dict[str, list[Parameter]]:
    found: dict[str, list[Parameter]] = {}
    for parameter in command.form.parameters:
        if parameter.flag:
            found.setdefault(parameter.flag, []).append(parameter)
    return found


def _values(parameter: Parameter) -> str:
    if parameter.flag in pairs.FLAGS:
        return pairs.FLAGS[parameter.flag][0]
    if isinstance(parameter, Choice):
        return "|".join(option.value for option in parameter.options if option.value)
    return "FILE" if isinstance(parameter, TableName) else "VALUE"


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
        for flag, (first, *others) in _by_flag(command).items():
            helps = dict.fromkeys(each.help for each in (first, *others))
            default = "" if first.is_required else f" (default {first.default or 'none'})"
            one.add_argument(
                f"--{flag}",
                dest=first.key,
                metavar=_values(first),
                help=". With units: ".join(helps) + default,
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
        one.add_argument("--part", metavar="NAME", help="which table --format csv writes")
        one.add_argument("--output", type=Path, metavar="FILE", help="(default: standard output)")
    verbs["paper"].add_argument("directory", type=Path)
    return parser


def _attach_values(arguments: list[str]) -> list[str]:
    """argparse would take the -1/2 of `--y-min -1/2` for a flag. Pairs become one word."""
    joined: list[str] = []
    for word in arguments:
        follows_flag = joined and joined[-1].startswith("--") and "=" not in joined[-1]
        is_value = follows_flag and not word.startswith("--") and word != "-h"
        if is_value and (word.startswith("-") or joined[-1][2:] in pairs.FLAGS):
            joined[-1] += f"={word}"
        elif joined and (both := pairs.joined(joined[-1], word)):
            joined[-1] = both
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


def _refuse_unused(command: Command, keys: list[str]) -> None:
    for key in keys:
        needed = next((one.needs for one in command.form.parameters if one.key == key), ())
        if needed:
            raise CommandError(f"{_flag_name(command, key)} needs {_flag_name(command, needed[0])}")
        raise CommandError(
            f"{_flag_name(command, key)} does not go with this potential or the other flags"
        )


def _given(command: Command, options: argparse.Namespace) -> dict[str, str]:
    given: dict[str, str] = {}
    for flag, parameters in _by_flag(command).items():
        if (text := getattr(options, parameters[0].key)) is not None:
            texts = pairs.texts(flag, text) if flag in pairs.FLAGS else [text]
            given |= zip((each.key for each in parameters), texts, strict=False)
    for setting in getattr(options, "set", None) or []:
        name, _, value = setting.partition("=")
        given[p.FORMULA_PREFIX + name.strip()] = value
    return given


def _requests(command: Command, options: argparse.Namespace) -> list[Request]:
    given = _given(command, options)
    path = given.get(TABLE_FILE.key)
    (current, *pinned), files = sources.states(options.source, command, path)
    form = command.form.with_files({**files, path: sources.table_at(path)} if path else files)
    current = {**current, **form.implied(given)}
    if current.get(units.UNITS.key) and p.ENERGY.key in given:
        given[units.ENERGY.key] = given.pop(p.ENERGY.key)
    picker, (_, own) = command.form.picker, form.own_values({**current, **given})
    family = picker and picker.family({**current, **given}.get(picker.key, ""))
    symbols = {**(family.symbols if family else {}), **({"ell": ELL} if FIELD.key in own else {})}
    for name, one in symbols.items():  # --set serves a named metric too
        if (key := p.FORMULA_PREFIX + name) in given and key not in own:
            given[one.key] = given.pop(key)
    if F.key in own and p.FORMULA_PREFIX + "M" in own:
        current.setdefault(p.FORMULA_PREFIX + "M", "1")
    request = form.read(spectrum.with_a_start(form, {**current, **given}))
    _refuse_unused(command, [key for key in given if key not in request.texts])
    with work.refusals(request):
        scanned = scans.chosen(request).parameter if "=" in request[scans.SCAN] else None
    for key, one in request.parameters.items():
        if one is scanned:  # it needs no value of its own
            continue
        if one.is_required and key not in {**current, **given}:
            raise CommandError(f"with units, --{one.flag} is needed too")
        name = key.removeprefix(p.FORMULA_PREFIX)
        # The page can show a default for a new name. Here it would hide a typo.
        if (
            key.startswith(p.FORMULA_PREFIX)
            and given.keys() & request.formulas.keys()
            and key not in {**current, **given}
        ):
            raise CommandError(f"the formula's {name!r} needs a value: add --set {name}=VALUE")
    pins = [links.read_pin(form, texts, request) for texts in pinned]
    if command.verb != "qnm":  # whose pins keep their own scans, as scripts expect
        pins = [scans.alike(pin, request) for pin in pins]
    return [request, *pins]


def _compute(command: Command, options: argparse.Namespace) -> str:
    if options.part and options.format not in (None, "csv"):
        raise CommandError("--part goes only with --format csv")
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
    if options.format == "latex":
        return "\n".join(map(command.latex, export.curves))
    if options.format == "json":
        return export.json()
    if options.format or options.part:
        main = "scan" if "scan" in export.table_names else export.table_names[0]
        if (part := options.part or main) not in export.table_names:
            raise CommandError(f"--part must be one of {', '.join(export.table_names)}")
        return export.csv(part)
    lines = command.summary(export.curves[0])
    if isinstance(request.subject, uaa.Table):
        error = units.after(readable(request.subject.fit_error, 2), units.symbols(request.units)[1])
        lines.append(f"The table fixes V to about {error} where it is least sure.")
    for curve in export.curves[1:]:
        lines += ["", f"Pinned, {curve.label}:", *command.summary(curve)]
    return "\n".join([*map(in_a_shell, lines), *filter(None, [export.link]), ""])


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
        print("uaa:", " ".join(in_a_shell(str(error)).split()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if not isinstance(error, BrokenPipeError):  # as when `head` has seen enough
            print(f"uaa: cannot write the output: {error.strerror}", file=sys.stderr)
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return 0
