"""How many values each choice of a tagset covers, counted over every file."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from graf2rdf.linking.choosing import Choice
from graf2rdf.linking.tagset import Tagset
from graf2rdf.linking.values import Values
from graf2rdf.model.graph import Layer


@dataclass(frozen=True)
class Fit:
    files: int
    values: int
    #: The values that the choice's tagset has a tag for.
    matched: int
    #: The first of the files by name.
    example: str

    def __add__(self, other: "Fit") -> "Fit":
        return Fit(
            self.files + other.files,
            self.values + other.values,
            self.matched + other.matched,
            min(self.example, other.example),
        )


Fits = dict[Choice, Fit]


def fits_of(
    choices: Iterable[Choice], values: Values, tagsets: Mapping[str, Tagset], layer: Layer
) -> Fits:
    fits = {}
    for choice in choices:
        feature, tagset = choice.feature, tagsets.get(choice.tagset)
        counts = values[feature]
        matched = sum(n for v, n in counts.items() if tagset.tags(v, feature)) if tagset else 0
        fits[choice] = Fit(1, counts.total(), matched, layer.path)
    return fits


def add_fits(total: Fits, more: Fits) -> None:
    for choice, fit in more.items():
        total[choice] = total[choice] + fit if choice in total else fit


def percent(part: int, whole: int, decimals: int = 1) -> str:
    """Rounded down, so that 100% means all."""
    steps = 10**decimals
    return f"{part * 100 * steps // whole / steps:.{decimals}f}%"
