"""Content negotiation rules, and a report against the conditions of the LOD cloud."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from graf2rdf.publishing.statistics import TARGETS, Statistics
from graf2rdf.support.diagnostics import failure

#: What the file of a primary text takes on, unless it ends in `.txt`. So it is never a page or a script.
TEXT_SUFFIX = "@text.txt"
# Neither server can compare numbers. So a weight is kept as the digits after its point, and this
# matches `A:B` if A is the greater.
_GREATER = "^([0-9]*)(?:{})".format("|".join(rf"{d}[0-9]*:\1[0-{d - 1}]" for d in range(1, 10)))
_OPEN_LICENCE = re.compile(
    r"creativecommons\.org/(publicdomain/|licenses/by(-sa)?/)|opendatacommons\.org/licenses/|/authority/licence/CC(0|_BY|_BYSA)(_\d|$)"
)


def _weighing(group: str) -> Iterator[tuple[str, str, str]]:
    """A pattern for `Accept`, a variable, and its value if that matches. A later rule overrules.

    `group` is how the server writes what the pattern has captured.
    """
    for variable, media_type in (("graf_html", "text/html"), ("graf_turtle", "text/turtle")):
        yield "^", variable, "0000"
        for named, full in (("[*]/[*]", "9997"), ("text/[*]", "9998"), (media_type, "9999")):
            entry = rf"(?:^|,)\s*{named}\s*"
            yield entry + "(?:[;,]|$)", variable, full
            yield entry + r"(?:;[^,]*)?;\s*q\s*=\s*(?=[0.])0?[.]?([0-9]*)", variable, group + "0000"


def apache(base: str) -> str:
    weighing = "".join(
        f"    RewriteCond %{{HTTP_ACCEPT}} {pattern} [NC]\n    RewriteRule ^ - [E={variable}:{value}]\n"
        for pattern, variable, value in _weighing("%1")
    )
    return f"""\
# Apache: this needs AllowOverride FileInfo. Without mod_rewrite the files are served, but IRIs do not resolve.
<IfModule mod_mime.c>
    AddType text/turtle .ttl
    AddCharset UTF-8 .ttl .html
</IfModule>
<FilesMatch "(?i)[.]txt$">
    SetHandler default-handler
    ForceType "text/plain; charset=utf-8"
</FilesMatch>
<IfModule mod_rewrite.c>
    RewriteEngine On
    RewriteBase "{path_of(base)}"
{weighing}\
    RewriteCond %{{ENV:graf_html}}:%{{ENV:graf_turtle}} {_GREATER}
    RewriteRule ^ - [E=GRAF_SUFFIX:html,S=1]
    RewriteRule ^ - [E=GRAF_SUFFIX:ttl]
    RewriteRule ^$ index.%{{ENV:GRAF_SUFFIX}} [END]
    # Apache sends the name of a folder on to NAME/, even if a document has that name too.
    RewriteCond %{{REQUEST_FILENAME}} ^(.+)/$
    RewriteCond %1.%{{ENV:GRAF_SUFFIX}} -f
    RewriteCond %{{THE_REQUEST}} ^\\S+\\s(/[^/?\\s][^?\\s]*)/[?\\s]
    RewriteRule ^ %1.%{{ENV:GRAF_SUFFIX}} [R=303,NE,END]
    RewriteCond %{{REQUEST_FILENAME}} !-d
    RewriteCond %{{REQUEST_FILENAME}}.%{{ENV:GRAF_SUFFIX}} -f
    RewriteRule ^(.+)$ $1.%{{ENV:GRAF_SUFFIX}} [END,B=%?#]
    RewriteCond %{{REQUEST_FILENAME}}{TEXT_SUFFIX} -f
    RewriteRule ^(.+)$ $1{TEXT_SUFFIX} [END,B=%?#]
</IfModule>
<IfModule mod_headers.c>
    Header always merge Vary Accept
    Header always set Access-Control-Allow-Origin "*"
</IfModule>
"""


def path_of(base: str) -> str:
    """Where on its host the folder goes."""
    parts = urlsplit(base)
    if parts.scheme not in ("http", "https") or re.search(r'["\\$\x00-\x1f]', unquote(parts.path)):
        raise failure("bad-option", f"the base must be the web address of the folder, not {base!r}")
    return unquote(parts.path)


def nginx(base: str) -> str:
    """It has no location for a prefix, which would clash with one that the server has."""
    path = path_of(base)
    inside = "^" + re.escape(path)
    weighing = "".join(
        f'if ($http_accept ~* "{pattern}") {{ set ${variable} "{value}"; }}\n'
        for pattern, variable, value in _weighing("$1")
    )
    return f"""\
# nginx: include this file in the server block whose root has this folder at {path}
{weighing}\
set $graf_weights "$graf_html:$graf_turtle";
set $graf_suffix .ttl;
if ($graf_weights ~ "{_GREATER}") {{ set $graf_suffix .html; }}
if (-f $request_filename$graf_suffix) {{ rewrite "{inside}." $uri$graf_suffix last; }}
if (-f $request_filename{TEXT_SUFFIX}) {{ rewrite "{inside}." $uri{TEXT_SUFFIX} last; }}
rewrite "{inside}$" ${{uri}}index$graf_suffix last;
location ~* "{inside}(@static/.*|.*(@view[.]js|[.](ttl|html|txt|nq[.]gz))|SHA256SUMS)$" {{
    types {{ text/turtle ttl; text/html html; text/css css; text/javascript js; application/gzip gz; }}
    default_type text/plain;
    charset utf-8;
    charset_types text/turtle text/plain;
    add_header Vary Accept;
    add_header Access-Control-Allow-Origin *;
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
