"""The example queries that ship with the package."""

import re
from dataclasses import dataclass

from graf2rdf.support.shipped import shipped


@dataclass(frozen=True)
class Example:
    name: str
    text: str

    @property
    def title(self) -> str:
        return self.text.partition("\n")[0].lstrip("# ")


def examples() -> dict[str, Example]:
    paths = sorted(shipped("examples/queries").glob("*.rq"))
    return {path.stem: Example(path.stem, path.read_text("utf-8")) for path in paths}


def needed_options(query: str, option: str) -> list[str]:
    """The values of comments such as `# needs: --align s:penn`, by which a query asks for derived triples."""
    return re.findall(rf"^# needs: --{option}\b *(\S*)", query, re.MULTILINE)
