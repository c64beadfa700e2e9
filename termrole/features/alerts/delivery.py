"""Put a digest in its recipient's folder, and in the mail."""

from collections.abc import Sequence
from datetime import datetime
from email.message import EmailMessage
from email.policy import SMTP
from pathlib import Path

from termrole.features.alerts.cards import cards
from termrole.features.alerts.digests import Digest, Item, folder_name
from termrole.features.alerts.mail import Server
from termrole.features.search.exports import as_ris
from termrole.features.search.pages import render
from termrole_loader.files import write_whole

PACKAGE = "termrole.features.alerts"


def deliver(
    digest: Digest, recent: Sequence[Item], outbox: Path, sender: str, server: Server | None
) -> None:
    """`recent` is what the recipient's feed shows. Doing this twice writes the same files."""
    folder, name = outbox / folder_name(digest.recipient), digest.run.name
    text, ris = cards(digest.items), as_ris(item.document for item in digest.items)
    html = render(PACKAGE, "digest.html", digest=digest)
    for ending, content in (("txt", text), ("html", html), ("ris", ris)):
        write_whole(folder / f"{name}.{ending}", content)
    feed = render(PACKAGE, "feed.atom", recipient=digest.recipient, items=recent)
    write_whole(folder / "feed.atom", feed)
    if not digest.email:
        return
    message = EmailMessage(policy=SMTP.clone(cte_type="7bit"))
    message["From"], message["To"], message["Subject"] = sender, digest.email, digest.subject
    message["Date"] = datetime.fromisoformat(digest.run.stamp)
    message["Message-ID"] = f"<{digest.identifier}@termrole.invalid>"
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(text)
    message.add_alternative(html, subtype="html")
    message.add_attachment(
        ris.encode(), "application", "x-research-info-systems", filename=f"{name}.ris"
    )
    if server:
        server.send(message)
    else:
        write_whole(folder / f"{name}.eml", message.as_bytes())
