"""What the results of `convert` and `load` have in common."""

from dataclasses import dataclass

from graf2rdf.support.diagnostics import Log


@dataclass(frozen=True)
class Written:
    documents: int
    layers: int
    #: With `keep_going`, its `errors` name the documents that are missing from the output.
    log: Log
