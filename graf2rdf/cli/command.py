"""Makes a command's flags from the options of the public function that has its name."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import click

import graf2rdf
from graf2rdf.support.options import Declared, options_of


class Command(click.Command):
    """The function is imported only when its flags are needed, so that `--help` starts quickly."""

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self._own_params = vars(self).pop("params")

    @cached_property
    def params(self) -> list[click.Parameter]:  # type: ignore[override]
        declared = options_of(getattr(graf2rdf, self.name or ""))
        return [*self._own_params, *map(_flag, declared)]

    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from graf2rdf.corpus.opening import inputs_in_words

        super().format_help_text(ctx, formatter)
        if any(parameter.name == "source" for parameter in self.params):
            formatter.write_paragraph()
            with formatter.indentation():
                formatter.write_text(f"The input is {inputs_in_words()}.")


def command(function: Callable[..., None]) -> click.Command:
    return click.command(cls=Command)(function)


source = click.argument("source", metavar="INPUT")


def _flag(declared: Declared) -> click.Option:
    option = declared.option
    settings: dict[str, Any] = {"help": option.help, "metavar": option.metavar}
    if declared.is_required:
        settings["required"] = True
    elif declared.type is bool:
        settings |= {"is_flag": True, "default": option.default, "show_default": option.default}
    elif declared.type is Sequence:
        settings |= {"multiple": True, "callback": _split if option.splits_at_commas else None}
    elif option.default is not None:
        settings |= {"default": option.default, "show_default": True}
    if option.choices:
        settings["type"] = click.Choice(list(option.choices))
    elif declared.type is int:
        settings["type"] = click.IntRange(option.minimum, option.maximum)
    elif declared.type is float:
        settings["type"] = click.FloatRange(option.minimum, option.maximum, min_open=True)
    return click.Option([*declared.flags, declared.name], **settings)


def _split(context: click.Context, parameter: click.Parameter, values: Sequence[str]) -> list[str]:
    return [name.strip() for value in values for name in value.split(",") if name.strip()]
