"""A stand-in for NCBI's services on a loopback port, with their limits and their faults.

To try termrole against it, run this file, and set the variables that it prints:

    python tests/support/stand_in.py --records RECORDS.xml.gz --mesh desc2024.xml qual2024.xml
"""

import argparse
import gzip
import hashlib
import json
import random
import re
import threading
import time
from collections import deque
from datetime import UTC, datetime
from email.utils import format_datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape

from stand_in_records import Records

CURRENT_MESH = "mesh/MESH_FILES/xmlmesh/"
ROOTS = {"esearch": "eSearchResult", "efetch": "eFetchResult", "elink": "eLinkResult"}
PAGE = b"<!DOCTYPE html><html><body><h1>Down for maintenance</h1></body></html>"
#: What may go wrong with any request, and pass.
FAULTS = ("429", "502", "error", "page", "cut", "hang up", "expired", "short")


class StandIn(ThreadingHTTPServer):
    """`faults` befall the next requests in turn; `before` may return one for any request."""

    daemon_threads = True

    def __init__(self, port=0):
        super().__init__(("127.0.0.1", port), Handler)
        self.records, self.links, self.files = Records(), {}, {}
        self.faults, self.before = deque(), lambda name, form: None
        self.cap, self.limits_rate, self.now = 9_999, False, None
        self.requests, self.refused = [], 0  # each request's time, name and form
        self.lock, base = threading.Lock(), f"http://127.0.0.1:{self.server_port}"
        self.environment = {
            "TERMROLE_EUTILS_URL": f"{base}/eutils/",
            "TERMROLE_PUBMED_FILES_URL": f"{base}/pubmed/",
            "TERMROLE_MESH_URL": f"{base}/mesh/",
        }

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *failure):
        self.shutdown()
        self.server_close()

    def handle_error(self, request, address):
        """A client that has been killed is no news."""

    def publish(self, name, content):
        """Add a baseline or daily file, such as `baseline/pubmed20n0001.xml.gz`, and its sum."""
        packed = content if isinstance(content, bytes) else gzip.compress(content.encode())
        self.files[f"pubmed/{name}"] = packed
        line = f"MD5({name.partition('/')[2]})= {hashlib.md5(packed).hexdigest()}\n"
        self.files[f"pubmed/{name}.md5"] = line.encode()

    def publish_mesh(self, name, content, folder=CURRENT_MESH):
        content = content if isinstance(content, bytes) else content.encode()
        self.files[folder + name] = gzip.compress(content, 1) if name.endswith(".gz") else content
        if name.startswith("desc"):
            self.records.add_trees(content)

    def asked(self, name):
        """The forms of the requests so far for one utility or file."""
        return [form for _, own, form in self.requests if name in own]

    def is_too_soon(self, form):
        recent = [
            t for t, name, _ in self.requests[-12:] if t > time.monotonic() - 1 and name in ROOTS
        ]
        return self.limits_rate and len(recent) > (10 if "api_key" in form else 3)

    def esearch(self, form):
        start, most = int(form.get("retstart", 0)), int(form.get("retmax", 20))
        if start >= self.cap or form["term"].count("*") > 256:
            return error("esearch", "Search Backend failed: An error occurred.")
        pmids, dropped = self.records.search(form["term"])
        ids = sorted(pmids, reverse=True)[: self.cap][start : start + most]
        lost = "".join(f"<PhraseNotFound>{escape(word)}</PhraseNotFound>" for word in dropped)
        notes = ["Restrictions achieved. start and count adjusted"] * (most > self.cap)
        notes += [] if pmids else ["No items found."]
        said = "".join(f"<OutputMessage>{note}</OutputMessage>" for note in notes)
        return f"""<eSearchResult><Count>{len(pmids)}</Count><RetMax>{len(ids)}</RetMax>
<IdList>{"".join(f"<Id>{pmid}</Id>" for pmid in ids)}</IdList>
<QueryTranslation>{escape(form["term"])}</QueryTranslation><ErrorList>{lost}</ErrorList>
<WarningList>{said}</WarningList>
</eSearchResult>""".encode()

    def efetch(self, form):
        entries = (self.records.entries.get(int(pmid)) for pmid in form["id"].split(","))
        return b"<PubmedArticleSet>\n%s</PubmedArticleSet>" % b"\n".join(
            e.xml for e in entries if e
        )

    def elink(self, form):
        name, ids = form["linkname"], list(map(int, form["id"].split(",")))
        found = [other for pmid in ids for other in self.links.get((name, pmid), ())]
        own = ids if name == "pubmed_pubmed" else []
        links = "".join(f"<Link><Id>{pmid}</Id></Link>" for pmid in own + found)
        listed = f"<LinkSetDb><LinkName>{name}</LinkName>{links}</LinkSetDb>" if links else ""
        return f"<eLinkResult><LinkSet>{listed}</LinkSet></eLinkResult>".encode()

    def file(self, name):
        if not name.endswith("/"):
            return self.files.get(name)
        rows = [
            f'<a href="{own}">{own}</a>   2020-12-14 10:01  {len(content) / 1024:.1f}K  \n'
            for path, content in sorted(self.files.items())
            if path.startswith(name) and (own := path.removeprefix(name))
        ]
        return (
            f"<html><title>Index of /{name}</title><pre>{''.join(rows)}</pre></html>".encode()
            if rows
            else None
        )


def error(name, message):
    root = ROOTS.get(name, "html")
    return f"<{root}><ERROR>{message}</ERROR></{root}>".encode()


class Handler(BaseHTTPRequestHandler):
    protocol_version, disable_nagle_algorithm = "HTTP/1.1", True

    def log_message(self, *message):
        """The requests are kept in the server's own list."""

    def date_time_string(self, timestamp=None):
        return format_datetime(self.server.now or datetime.now(UTC), usegmt=True)

    def do_GET(self):
        server, address = self.server, urlsplit(self.path)
        posted = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        form = dict(parse_qsl(posted or address.query))
        name = re.sub(r"^eutils/(\w+)\.fcgi$", r"\1", address.path[1:])
        with server.lock:
            server.requests.append((time.monotonic(), name, form))
            fault = server.faults.popleft() if server.faults else None
            if name in ROOTS and server.is_too_soon(form):
                fault, server.refused = "429", server.refused + 1
        fault = server.before(name, form) or fault
        body = getattr(server, name)(form) if name in ROOTS else server.file(name)
        if body is None:
            self.send(404, PAGE)
        elif fault:
            self.fail(fault, name, form, body)
        elif self.headers.get("If-None-Match") == (tag := f'"{hashlib.md5(body).hexdigest()}"'):
            self.send(304, b"")
        else:
            self.send(200, body, {"ETag": tag})

    do_POST = do_GET

    def fail(self, fault, name, form, body):
        """A fault is one of FAULTS, "damaged", or a status, a body and headers to send."""
        limit = {"error": "API rate limit exceeded", "api-key": form.get("api_key", "127.0.0.1")}
        if fault in ("cut", "hang up"):
            self.close_connection = True
            if fault == "cut":
                self.send(200, body[: len(body) // 2], {"Content-Length": len(body)})
            return
        short = re.sub(rb"(?s)<Id>\d+</Id>|<PubmedArticle>.*?</PubmedArticle>", b"", body, count=1)
        replies = {
            "429": (429, json.dumps(limit).encode(), {"Retry-After": 0}),
            "502": (502, PAGE),
            "error": (200, error(name, "Search Backend failed: Exception: timeout")),
            "expired": (200, error(name, "Unable to obtain query #1")),
            "page": (200, PAGE),
            "short": (200, short if name in ("esearch", "efetch") else body),
            "damaged": (200, body[:-9] + b"x" * 9),
        }
        self.send(*(replies[fault] if isinstance(fault, str) else fault))

    def send(self, status, body, headers=()):
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **dict(headers)}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--records", nargs="*", type=Path, default=[], help="PubMed's XML")
    parser.add_argument("--mesh", nargs="*", type=Path, default=[], help="desc*, qual*, pa*, supp*")
    parser.add_argument("--year", default="2024", help="the year that MeSH is served as")
    parser.add_argument("--faults", type=float, default=0, help="the share of requests that fail")
    parser.add_argument("--port", type=int, default=0)
    options = parser.parse_args()
    with StandIn(options.port) as server:
        server.limits_rate = True
        server.before = lambda *_: random.random() < options.faults and random.choice(FAULTS)
        for number, path in enumerate(options.records, 1):
            server.records.add_file(path)
            content = path.read_bytes() if path.suffix == ".gz" else path.read_text("utf-8")
            server.publish(f"baseline/pubmed20n{number:04}.xml.gz", content)
        for path in options.mesh:
            part = re.match("desc|qual|pa|supp", path.name)[0]
            content = (
                gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
            )
            server.publish_mesh(
                part + options.year + (".gz" if part in ("desc", "supp") else ".xml"), content
            )
        print("export", *(f"{name}={url}" for name, url in server.environment.items()), flush=True)
        threading.Event().wait()


if __name__ == "__main__":
    main()
