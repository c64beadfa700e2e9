"""Requests to one of NLM's services: paced, limited in size, and tried again if that may help."""

import logging
import os
import re
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import date
from email.utils import parsedate_to_datetime
from typing import TypeVar
from urllib.parse import urlsplit

import requests
import urllib3
from filelock import FileLock

from termrole.errors import InputError, TermroleError
from termrole.features.fetch import cache

#: The variable that replaces each base address.
ADDRESSES = {
    "TERMROLE_EUTILS_URL": "https://eutils.ncbi.nlm.nih.gov/entrez/eutils/",
    "TERMROLE_PUBMED_FILES_URL": "https://ftp.ncbi.nlm.nih.gov/pubmed/",
    "TERMROLE_MESH_URL": "https://nlmpubs.nlm.nih.gov/projects/mesh/",
}
GAP_SECONDS, GAP_WITH_KEY_SECONDS = 0.36, 0.11  # NCBI allows 3 requests a second, or 10
TIMEOUT_SECONDS = (15, 120)  # to connect, and between two parts of a reply
TRIES, TRIES_UNREACHED = 7, 2
FIRST_WAIT_SECONDS, LONGEST_WAIT_SECONDS = 0.5, 300
CHUNK_BYTES = 1 << 16
WORTH_RETRYING = (408, 429, 500, 502, 503, 504)
HUNG_UP = urllib3.exceptions.ProtocolError  # so there was a connection

Read = TypeVar("Read")
log = logging.getLogger("termrole")


class Setback(Exception):
    """A reply that is no use, where the next may be. The message follows the service's name."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


class Refusal(TermroleError):
    """A reply that would be the same next time."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class Client:
    """`today` is this machine's date or, if earlier, the one that the service has given."""

    def __init__(self, variable: str, key: str = "") -> None:
        self.base = (os.environ.get(variable) or ADDRESSES[variable]).strip().rstrip("/") + "/"
        self.host, self.today = _host(self.base, variable), date.today()
        self._key, self._reached = key, False
        self._http = requests.Session()
        self._http.headers["User-Agent"] = "termrole"

    def close(self) -> None:
        self._http.close()

    def ask(
        self,
        name: str,
        read: Callable[[requests.Response], Read],
        form: Mapping[str, str] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> Read:
        """What `read` makes of the reply. It raises `Setback` to have the request made again."""
        tries = 0
        while True:
            tries += 1
            try:
                with self._reply(name, form, headers) as reply:
                    return read(reply)
            except Setback as setback:
                problem, wait = self.without_key(f"{self.host} {setback}"), setback.wait
            except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
                problem, wait = f"the connection to {self.host} was lost", 0
                self._reached |= any(isinstance(cause, HUNG_UP) for cause in error.args)
                if not self._reached and isinstance(error, requests.exceptions.SSLError):
                    raise TermroleError(
                        f"cannot make a trusted connection to {self.host}; "
                        "REQUESTS_CA_BUNDLE names your network's certificate authority"
                    ) from None
                if not self._reached and tries >= TRIES_UNREACHED:
                    raise TermroleError(f"cannot reach {self.host}; are you offline?") from None
            if wait > LONGEST_WAIT_SECONDS:
                raise TermroleError(f"{problem}, and asks for a wait of {wait / 60:,.0f} minutes")
            if tries == TRIES:
                raise TermroleError(f"{problem}; gave up after {TRIES} tries")
            wait = max(wait, FIRST_WAIT_SECONDS * 2 ** (tries - 1))
            if wait >= 2:
                log.info("%s; trying again in %.0f s", problem, wait)
            time.sleep(wait)

    def without_key(self, text: str) -> str:
        """Some replies repeat the API key, and nothing that is shown or kept may have it."""
        return text.replace(self._key, "[key]") if self._key else text

    @contextmanager
    def _reply(
        self, name: str, form: Mapping[str, str] | None, headers: Mapping[str, str] | None
    ) -> Iterator[requests.Response]:
        """A form is posted, which keeps the key out of the address, and is never redirected."""
        if form:
            _take_turn(self.host, GAP_WITH_KEY_SECONDS if self._key else GAP_SECONDS)
        with self._http.request(
            "POST" if form else "GET",
            self.base + name,
            data={**form, "api_key": self._key or None} if form else None,
            headers=headers,
            stream=True,
            timeout=TIMEOUT_SECONDS,
            allow_redirects=not form,
        ) as reply:
            self._reached, status = True, reply.status_code
            with suppress(ValueError):
                self.today = min(
                    self.today, parsedate_to_datetime(reply.headers.get("Date", "")).date()
                )
            if status in WORTH_RETRYING:
                raise Setback(f"is busy or failing (status {status})", _wait_asked(reply))
            if status not in (200, 304):
                bad_key = (
                    self._key and b"api key invalid" in next(reply.iter_content(999), b"").lower()
                )
                what = "NCBI_API_KEY" if bad_key else name
                raise Refusal(f"{self.host} refused {what} (status {status})", status)
            yield reply


def chunks(reply: requests.Response, most: int, unpack: bool = True) -> Iterator[bytes]:
    """A reply's body as it arrives, up to a number of bytes."""
    size = 0
    for chunk in reply.raw.stream(CHUNK_BYTES, decode_content=unpack):
        if (size := size + len(chunk)) > most:
            raise TermroleError(
                f"a reply from {urlsplit(reply.url).hostname} is over {most >> 20} MB"
            )
        yield chunk


def _host(address: str, variable: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(address)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts.hostname
    raise InputError(f"{variable} must be an address that starts with http:// or https://")


def _wait_asked(reply: requests.Response) -> float:
    with suppress(urllib3.exceptions.InvalidHeader):
        return urllib3.Retry().parse_retry_after(reply.headers.get("Retry-After", "0"))
    return 0


def _take_turn(host: str, gap: float) -> None:
    """Wait until `gap` has passed since the last request of any thread or process."""
    stamp = cache.folder("turns") / re.sub(r"\W", "-", host)
    with FileLock(f"{stamp}.lock"):
        with suppress(OSError, ValueError):
            time.sleep(min(gap, max(0, float(stamp.read_text()) + gap - time.time())))
        stamp.write_text(str(time.time()))
