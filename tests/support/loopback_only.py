"""The suite reaches no other machine: a test, or a program that it starts, would be refused."""

import ipaddress
import os
import socket
import sys

ADDRESSES = ("TERMROLE_EUTILS_URL", "TERMROLE_PUBMED_FILES_URL", "TERMROLE_MESH_URL")
_closed = socket.socket()  # bound but never listening, so nothing else can take its port


def is_local(host):
    host = host.decode() if isinstance(host, bytes) else host
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host in (None, "", "localhost")


def refuse_others(event, arguments):
    """An audit hook, which Python calls before it looks a name up or connects."""
    if event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
        if host == socket.gethostname():  # smtplib looks it up, to greet a server with
            return
    elif event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    if not is_local(host):
        raise PermissionError(f"tests may reach only loopback addresses, and not {host}")


def install():
    """Other processes lack the hook, so they inherit addresses at which nothing answers."""
    sys.addaudithook(refuse_others)
    _closed.bind(("127.0.0.1", 0))
    os.environ.update(dict.fromkeys(ADDRESSES, f"http://127.0.0.1:{_closed.getsockname()[1]}/"))
    os.environ["no_proxy"] = "*"
    for name in ("NCBI_API_KEY", "NCBI_EMAIL"):
        os.environ.pop(name, None)
