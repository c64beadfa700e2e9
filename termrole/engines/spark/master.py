"""Check a Spark master's URL before Java is started, which takes seconds to do the same."""

import re
import socket

from termrole.errors import InputError, TermroleError

CONNECT_SECONDS = 5
_COUNT = r"[1-9][0-9]{0,5}"
_ADDRESS = r"(?:[A-Za-z0-9_.-]+|\[[0-9A-Fa-f:.]+\]):[0-9]{1,5}"
LOCAL = re.compile(
    rf"local(\[(\*|{_COUNT})(, *{_COUNT})?\])?|local-cluster\[{_COUNT}(, *{_COUNT}){{2}}\]"
)
STANDALONE = re.compile(rf"spark://({_ADDRESS}(?:,{_ADDRESS})*)")
MANAGED = re.compile(r"yarn|k8s://[!-~]+")


def is_local(master: str) -> bool:
    """Whether the executors are on this machine. A malformed URL is refused."""
    if LOCAL.fullmatch(master):
        return True
    ports = [port for _, port in _addresses(master)]
    if MANAGED.fullmatch(master) or (ports and all(0 < port < 1 << 16 for port in ports)):
        return False
    raise InputError(
        f'"{master}" is not a Spark master; write local[*], local[N], spark://HOST:PORT, '
        "yarn or k8s://URL"
    )


def check_reachable(master: str) -> None:
    """One of a standalone cluster's masters must answer. Spark would try for a minute."""
    trouble = ""
    for address in _addresses(master):
        try:
            with socket.create_connection(address, CONNECT_SECONDS):
                return
        except (OSError, UnicodeError) as error:
            trouble = getattr(error, "strerror", None) or str(error)
    if trouble:
        raise TermroleError(f"cannot reach the Spark master {master}: {trouble}")


def _addresses(master: str) -> list[tuple[str, int]]:
    found = STANDALONE.fullmatch(master)
    parts = (address.rpartition(":") for address in (found[1].split(",") if found else ()))
    return [(host.strip("[]"), int(port)) for host, _, port in parts]
