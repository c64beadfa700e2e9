"""Send mail through an SMTP server."""

import os
import smtplib
import ssl
from contextlib import suppress
from email.message import EmailMessage
from urllib.parse import urlsplit

from termrole.errors import InputError

TIMEOUT_SECONDS = 60
SUBMISSION_PORT, TLS_PORT = 587, 465
LOOPBACK = ("localhost", "127.0.0.1", "::1")


class Server:
    """Connects on first use. Only a server on this machine is spoken to without TLS."""

    def __init__(self, address: str) -> None:
        try:
            parts = urlsplit(f"//{address}")
            self._host, self._port = parts.hostname or "", parts.port or SUBMISSION_PORT
        except ValueError:
            self._host = ""
        if not self._host or "/" in address or "@" in address:
            raise InputError("give the mail server as HOST or HOST:PORT")
        self._connection: smtplib.SMTP | None = None
        self._unreachable: OSError | None = None

    def send(self, message: EmailMessage) -> None:
        """Raises OSError, of which smtplib's errors are kinds."""
        if self._unreachable:
            raise self._unreachable  # rather than wait for it once for every reader
        if not self._connection:
            try:
                self._connection = self._connect()
            except OSError as error:
                self._unreachable = OSError(f"mail server {self._host}:{self._port}: {error}")
                raise self._unreachable from error
        try:
            self._connection.send_message(message)
        except smtplib.SMTPRecipientsRefused as refusal:
            ((address, (code, reason)),) = refusal.recipients.items()
            raise OSError(
                f"{address} was refused: {code} {reason.decode(errors='replace')}"
            ) from None
        except OSError:
            self.close()
            raise

    def close(self) -> None:
        if connection := self._connection:
            self._connection = None
            with suppress(OSError), connection:
                pass

    def _connect(self) -> smtplib.SMTP:
        context, user = ssl.create_default_context(), os.environ.get("TERMROLE_SMTP_USER")
        place, name = (self._host, self._port), "localhost"
        if self._port == TLS_PORT:
            connection: smtplib.SMTP = smtplib.SMTP_SSL(
                *place, name, timeout=TIMEOUT_SECONDS, context=context
            )
        else:
            connection = smtplib.SMTP(*place, name, timeout=TIMEOUT_SECONDS)
        try:
            connection.ehlo()
            required = bool(user) or self._host not in LOOPBACK
            if self._port != TLS_PORT and (required or connection.has_extn("starttls")):
                connection.starttls(context=context)
            if user:
                connection.login(user, os.environ.get("TERMROLE_SMTP_PASSWORD", ""))
        except (OSError, UnicodeError) as error:
            connection.close()
            raise OSError(
                str(error) if isinstance(error, OSError) else "the login is not ASCII"
            ) from None
        return connection
