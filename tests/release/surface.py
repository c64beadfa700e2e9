"""Describe what a program may rely on, so that a release's description can be kept and compared.

To pin a release, run this file with that release installed, in an empty folder:

    python surface.py > COMMIT.json
"""

import contextlib
import dataclasses
import inspect
import io
import json
import typing
from pathlib import Path

import typer.main

import termrole
from termrole.cli.main import app, main
from termrole.web.app import create_app
from termrole.web.context import Settings

SEALS = 'about(D, "Seals")'
STRATEGY = ["--syntax", "ovid", "Seals/\nlips.tw.\n1 and 2"]
JSON_COMMANDS = {
    "status": ["status"],
    "search": ["search", SEALS],
    "search a strategy": ["search", *STRATEGY, "--want", "0272", "nowhere"],
    "why": ["why", "1910", 'about(D, "Safety Devices")'],
    "why a strategy": ["why", "0272", *STRATEGY],
    "repair": ["repair", *STRATEGY, "--want", "0272"],
    "alert": ["alert", "--dry-run", "--all"],
    "profile list": ["profile", "list"],
    "feedback report": ["feedback", "report"],
    "plan": ["plan", "post", "--machine", "ge-235"],
    "thesaurus check": ["thesaurus", "check"],
    "thesaurus diff": ["thesaurus", "diff", "edition.txt"],
}
EDITION = "Seals\n  BT Parts\n  RT Seals\n  NT Hoses\n"


def parameters(function):
    """Each parameter's name, how it is passed, and its default if that is a plain value."""
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else plain(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def plain(default):
    return "a function" if callable(default) else repr(default)


def classes_in(hint):
    if dataclasses.is_dataclass(hint):
        yield hint
    for argument in typing.get_args(hint):
        yield from classes_in(argument)


def api():
    """The calls, and the fields of every result, down to the results inside it."""
    calls, fields = {}, {}
    waiting = [(name, getattr(termrole, name)) for name in termrole.__all__]
    for name, thing in waiting:
        if inspect.isfunction(thing):
            calls[name] = parameters(thing)
            continue
        members = {key: value for key, value in vars(thing).items() if not key.startswith("_")}
        methods = {key: value for key, value in members.items() if inspect.isfunction(value)}
        calls |= {f"{name}.{key}": parameters(method) for key, method in methods.items()}
        fields[name] = [key for key, value in members.items() if isinstance(value, property)]
        fields[name] += [key for key in ("__iter__", "__len__", "__str__") if key in vars(thing)]
        if dataclasses.is_dataclass(thing):
            for key, hint in typing.get_type_hints(thing).items():
                fields[name].append(key)
                inner = (found for found in classes_in(hint) if found is not thing)
                waiting += [(f"{name}.{key}", found) for found in inner]
    return calls | {"Library": parameters(termrole.Library)}, fields


def commands(group=None, path="termrole"):
    """For each command, its arguments in order, and its flags with their defaults and choices."""
    group = group or typer.main.get_command(app)
    arguments = [p for p in group.params if not p.opts[0].startswith("-")]
    flags = [(flag, p) for p in group.params if p not in arguments for flag in p.opts]
    found = {
        path: [
            f"argument {n} {'required' if p.required else 'optional'}"
            for n, p in enumerate(arguments)
        ]
        + [f"{flag} = {p.default!r}" for flag, p in flags]
        + [f"{flag} {choice}" for flag, p in flags for choice in choices_of(p)]
    }
    for name, command in getattr(group, "commands", {}).items():
        found |= commands(command, f"{path} {name}")
    return found


def choices_of(option):
    hint = option.type_descriptor.annotation
    return typing.get_args(hint) if typing.get_origin(hint) is typing.Literal else ()


def routes():
    rules = create_app(Settings(termrole.Library())).url_map.iter_rules()
    return sorted(f"{m} {rule.rule}" for rule in rules for m in rule.methods & {"GET", "POST"})


def output_of(*arguments):
    with contextlib.redirect_stdout(out := io.StringIO()), contextlib.suppress(SystemExit):
        main(list(arguments))
    return out.getvalue()


def key_paths(value, path=""):
    """Keys whose names are data, such as the kinds of flaw, are left out."""
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, f"{path}[]")}
    if isinstance(value, dict) and not path.endswith((".other", ".counts", ".core_map")):
        below = (key_paths(item, f"{path}.{key}") for key, item in value.items())
        deep = path.count(".children") > 1
        return set() if deep else {f"{path}.{key}" for key in value}.union(*below)
    return set()


def json_keys():
    """It needs the sample library in the current folder, and changes it."""
    library = termrole.Library()
    Path("edition.txt").write_text(EDITION, encoding="utf-8")
    library.alerts.pause("06501")
    notice = library.alerts.run().notices[0]
    library.alerts.rate(notice.recipient, notice.document, 4, terms=["Seals"], comment="no")
    library.alerts.rate(notice.recipient, "0014", "relevant")
    library.alerts.resume("06501")
    library.load("edition.txt")
    return {
        name: sorted(key_paths(json.loads(output_of(*arguments, "--format", "json"))))
        for name, arguments in JSON_COMMANDS.items()
    }


def predicates():
    """The public predicates, each with its arguments' sorts and whether users may add to it."""
    from termrole.logic.rulebook import rulebook

    return {
        str(predicate): [*declared.sorts, "open" if declared.open else "closed"]
        for predicate, declared in sorted(rulebook().declarations.items())
        if declared.public
    }


if __name__ == "__main__":
    output_of("demo")
    calls, fields = api()
    parts = {"calls": calls, "fields": fields, "commands": commands(), "json": json_keys()}
    parts |= {"predicates": predicates(), "routes": {"workbench": routes()}}
    sections = (
        f"{json.dumps(name)}: {{\n"
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        + "\n}"
        for name, part in parts.items()
    )
    print("{" + ",\n".join(sections) + "}")
