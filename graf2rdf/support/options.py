"""An option is declared once, as an annotation. Functions and flags are both made from that."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from types import NoneType
from typing import Any, ParamSpec, TypeAlias, TypeVar, get_args, get_origin

from graf2rdf.support.arguments import as_tuple
from graf2rdf.support.diagnostics import failure

P = ParamSpec("P")
R = TypeVar("R")

#: The options of one call. Look up with `get` what only some commands have.
Options: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True)
class Option:
    """Stands in `Annotated`, on a parameter or on a key of a `TypedDict`."""

    help: str | None = None
    metavar: str | None = None
    #: For a key of a `TypedDict`. If not given it is False, () or None, by the type.
    default: Any = None
    choices: Collection[str] = ()
    #: Says what is wrong with a value, if anything is.
    check: Callable[[Any], str | None] | None = None
    #: The rest is for the command line alone. The flag is `--` and the name, unless given here.
    flags: tuple[str, ...] = ()
    splits_at_commas: bool = False
    minimum: int | None = None
    maximum: int | None = None


@dataclass(frozen=True)
class Declared:
    """An option with its name and type."""

    name: str
    #: Less `| None`, and `Sequence` for any sequence.
    type: Any
    option: Option
    is_required: bool = False

    @classmethod
    def of(cls, parameter: inspect.Parameter) -> "Declared | None":
        if not (found := _annotated(parameter.annotation)):
            return None
        hint, option = found
        type_ = get_args(hint)[0] if NoneType in get_args(hint) else get_origin(hint) or hint
        if parameter.default is parameter.empty:
            return cls(parameter.name, type_, option, is_required=True)
        return cls(parameter.name, type_, replace(option, default=parameter.default))

    @property
    def flags(self) -> tuple[str, ...]:
        return self.option.flags or (f"--{self.name.replace('_', '-')}",)

    def checked(self, value: Any) -> Any:
        if self.type is Sequence:
            value = as_tuple(value or ())
        option = self.option
        if value is None and option.default is None:
            return None
        if option.choices and value not in option.choices:
            raise failure("bad-option", f"{self.name} must be one of {', '.join(option.choices)}")
        if option.check and (fault := option.check(value)):
            raise failure("bad-option", fault)
        return value


def _parameters_of(group: type) -> list[inspect.Parameter]:
    """The keys of a `TypedDict`, as keyword parameters."""
    parameters = []
    for name, annotation in inspect.get_annotations(group).items():
        default = None
        if found := _annotated(annotation):
            hint, option = found
            default = option.default or {bool: False, Sequence: ()}.get(get_origin(hint) or hint)
        kind = inspect.Parameter.KEYWORD_ONLY
        parameters.append(inspect.Parameter(name, kind, default=default, annotation=annotation))
    return parameters


def options_in(group: type) -> list[Declared]:
    return list(filter(None, map(Declared.of, _parameters_of(group))))


def options_of(function: Callable[..., Any]) -> list[Declared]:
    """Of a function that has been through `with_options`."""
    return function.declared_options  # type: ignore[attr-defined,no-any-return]


def with_options(function: Callable[P, R]) -> Callable[P, R]:
    """For a function that ends in `**options: Unpack[Group]`.

    It gets every option checked, and every default filled in. Its signature lists them all, so
    `help` and notebooks show what type checkers see.
    """
    signature = inspect.signature(function)
    *own, group = signature.parameters.values()
    parameters = [*own, *_parameters_of(get_args(group.annotation)[0])]
    declared = list(filter(None, map(Declared.of, parameters)))
    whole = signature.replace(parameters=list(map(_without_option, parameters)))

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            given = whole.bind(*args, **kwargs)
        except TypeError as error:
            raise TypeError(f"{function.__name__}() {error}") from None
        given.apply_defaults()
        for option in declared:
            given.arguments[option.name] = option.checked(given.arguments[option.name])
        return function(*given.args, **given.kwargs)

    vars(call).update(__signature__=whole, declared_options=declared)
    return call


def _annotated(annotation: object) -> tuple[Any, Option] | None:
    """The type and the option in an `Annotated`."""
    parts = get_args(annotation)
    return (parts[0], parts[1]) if parts and isinstance(parts[-1], Option) else None


def _without_option(parameter: inspect.Parameter) -> inspect.Parameter:
    found = _annotated(parameter.annotation)
    return parameter.replace(annotation=found[0]) if found else parameter
