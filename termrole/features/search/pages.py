"""Fill in HTML and XML templates. Every value is escaped."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from termrole_loader.text.strings import counted

NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@cache
def _environment(package: str) -> Environment:
    environment = Environment(
        loader=PackageLoader(package),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals["counted"] = counted
    return environment


def render(package: str, template: str, **values: object) -> str:
    """`template` is a file in the package's templates folder."""
    return NOT_XML.sub("\ufffd", _environment(package).get_template(template).render(values))
