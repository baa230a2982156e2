"""Content negotiation rules, and a report against the conditions of the LOD cloud."""

import re
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from graf2rdf.publishing.statistics import TARGETS, Statistics
from graf2rdf.support.diagnostics import failure

# Neither server compares weights. A page goes to whoever names HTML, unless Turtle has full weight.
_WANTS_TURTLE = r"text/turtle(?!\s*;\s*q=0)"
_OPEN_LICENCE = re.compile(
    r"creativecommons\.org/(publicdomain/|licenses/by(-sa)?/)|opendatacommons\.org/licenses/|/authority/licence/CC(0|_BY|_BYSA)(_\d|$)"
)


def apache(base: str) -> str:
    return f"""\
# Apache: this needs mod_rewrite, and AllowOverride FileInfo.
AddType text/turtle .ttl
AddCharset UTF-8 .ttl .html
RewriteEngine On
RewriteBase "{path_of(base)}"
RewriteCond %{{HTTP_ACCEPT}} text/html
RewriteCond %{{HTTP_ACCEPT}} !{_WANTS_TURTLE}
RewriteRule ^ - [E=GRAF_SUFFIX:html,S=1]
RewriteRule ^ - [E=GRAF_SUFFIX:ttl]
RewriteRule ^$ index.%{{ENV:GRAF_SUFFIX}} [END]
RewriteCond %{{REQUEST_FILENAME}}.%{{ENV:GRAF_SUFFIX}} -f
RewriteRule ^(.+)$ $1.%{{ENV:GRAF_SUFFIX}} [END,B=%?#]
<IfModule mod_headers.c>
    Header merge Vary Accept
    Header set Access-Control-Allow-Origin "*"
</IfModule>
"""


def path_of(base: str) -> str:
    """Where on its host the folder goes."""
    parts = urlsplit(base)
    if parts.scheme not in ("http", "https") or re.search(r'["\\$\x00-\x1f]', unquote(parts.path)):
        raise failure("bad-option", f"the base must be the web address of the folder, not {base!r}")
    return unquote(parts.path)


def nginx(base: str) -> str:
    return f"""\
# nginx: include this file in the server block whose root has this folder at {path_of(base)}
set $graf_suffix .ttl;
if ($http_accept ~* "text/html") {{ set $graf_suffix .html; }}
if ($http_accept ~* "{_WANTS_TURTLE}") {{ set $graf_suffix .ttl; }}
location "{path_of(base)}" {{
    types {{ text/turtle ttl; text/html html; text/css css; text/javascript js; application/gzip gz; }}
    default_type text/plain;
    charset utf-8;
    charset_types text/turtle text/plain;
    add_header Vary Accept;
    add_header Access-Control-Allow-Origin *;
    try_files $uri$graf_suffix ${{uri}}index$graf_suffix $uri =404;
}}
"""


class Condition(NamedTuple):
    name: str
    is_met: bool
    detail: str

    def __str__(self) -> str:
        return f"{'met    ' if self.is_met else 'NOT MET'}  {self.name}: {self.detail}"


def lod_conditions(counts: Statistics, license: str | None, dump: str) -> list[Condition]:
    triples, links = (
        counts.properties.total(),
        sum(counts.links_to(target).total() for target in TARGETS),
    )
    is_open = bool(license and _OPEN_LICENCE.search(license))
    return [
        Condition("at least 1,000 triples", triples >= 1000, f"{triples:,}"),
        Condition(
            "at least 50 outgoing links",
            links >= 50,
            f"{links:,} to OLiA and ISOcat{'' if links else '; pass --link'}",
        ),
        Condition("a dump", True, dump),
        Condition(
            "an open licence",
            is_open,
            license
            if is_open and license
            else f"{license} is not one that we know to be open"
            if license
            else "none is stated",
        ),
    ]
