"""Options, declared once: keywords, flags and the page's controls are made from them."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields, replace
from typing import Any, Literal, Self, TypeVar, dataclass_transform

from oddsratio.core.errors import InputError
from oddsratio.core.labels import UNSTATED
from oddsratio.core.messages import Setting

# One column's name, or several; in text, set apart by commas.
ColumnNames = str | Sequence[str] | None


@dataclass(frozen=True, eq=False, repr=False)
class Option:
    """One option, as every shell needs to know it."""

    # For --help, the API's schema and the docstring. It names another option by a Setting.
    help: str | tuple[str | Setting, ...]
    # Replaces it in the docstring, where Python takes something else than is typed.
    in_python: str = ""
    # "several" may be repeated; a "flag" has no value.
    takes: Literal["one", "several", "flag"] = "one"
    # The name of the page's control. An option without one cannot be set from the page.
    label: str = ""
    hint: str = ""
    # The page offers the file's columns, or these values with their titles, or else a text box.
    names_columns: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)
    # For columns in a set order, the title of each place.
    slots: Sequence[str] = ()
    # A phone offers its keypad.
    is_number: bool = False
    # What stands for its value in --help, where `value_name` cannot tell from the rest.
    metavar: str = ""
    # Its name in a flag or a query, where that is not its keyword.
    typed_as: str = ""
    # Its value may start with a hyphen, as the codes -1 and - do.
    takes_codes: bool = False
    aliases: Sequence[str] = ()
    default: Any = None
    # The default as a form shows it, where that is not how Python prints it.
    default_text: str = ""
    # Reads it from a command line or a form, where the library would not take that text.
    from_text: Callable[[str], object] | None = None

    @property
    def required(self) -> bool:
        return self.default is MISSING

    @property
    def help_parts(self) -> tuple[str | Setting, ...]:
        return (self.help,) if isinstance(self.help, str) else self.help

    @property
    def plain_help(self) -> str:
        """With other options named by their keywords."""
        return "".join(p if isinstance(p, str) else f"`{p.name}`" for p in self.help_parts)

    def value_name(self, name: str) -> str:
        """What stands for its value in --help. `name` is the option's own."""
        if self.metavar:
            return self.metavar
        if self.names_columns:
            return "COLUMNS" if len(self.slots) > 1 else "COLUMN"
        if self.takes_codes:
            return "VALUE"
        return "NUMBER" if self.is_number else name.upper()

    @property
    def blank(self) -> str | list[str] | bool:
        """Its value in a form that has not been touched."""
        if self.takes != "one":
            return [] if self.takes == "several" else False
        if self.required or self.default is None or self.default is UNSTATED:
            return ""
        return self.default_text or str(self.default)


def option(*help: str | Setting, **details: Any) -> Any:
    """A field of an `Options` class, with the details that `Option` takes."""
    if details.get("takes") == "flag":
        details["default"] = False
    declared = Option(help, **details)
    return field(default=declared.default, metadata={"option": declared})


def required(*help: str | Setting, **details: Any) -> Any:
    """An option that has no default."""
    return option(*help, default=MISSING, **details)


T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(required,))
def declaration(cls: type[T]) -> type[T]:
    """A frozen dataclass, of which a type checker knows that its `required` options are so.

    The options before `_: KW_ONLY` may be given by position.
    """
    return dataclass(frozen=True)(cls)


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(required,))
def inherited(cls: type[T]) -> type[T]:
    """Options that are only ever inherited. Methods of their own would slow every start."""
    return dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)(cls)


@inherited
class Options:
    """Options that travel together. A command's own class inherits the groups that it takes."""

    @classmethod
    def declared(cls) -> dict[str, Option]:
        """The command's own options first, then those of each group."""
        options = {each.name: each.metadata["option"] for each in fields(cls)}
        order = (name for group in cls.__mro__ for name in inspect.get_annotations(group))
        return {name: options[name] for name in order if name in options}

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Self:
        """From the arguments of a function, of which some may be for something else."""
        given = {name: arguments[name] for name in cls.declared() if name in arguments}
        # An iterator could be read only once.
        return cls(**{n: list(v) if isinstance(v, Iterator) else v for n, v in given.items()})

    @classmethod
    def typed(cls, texts: Mapping[str, Any]) -> Self:
        """From a command line or a form, where every value is text and a level may be 95%."""
        given = {}
        for name, declared in cls.declared().items():
            if declared.required and name not in texts:
                raise InputError(f"Choose the {(declared.label or name).lower()}.", name)
            value = texts.get(name)
            if declared.from_text and isinstance(value, str):
                given[name] = declared.from_text(value)
            elif value is not None or declared.required:
                given[name] = value
        return cls.among(given)

    def answered(self, answer: Mapping[str, Sequence[str]]) -> Self:
        """These options with those of a doubt's answer, as if they had been typed too."""
        changes: dict[str, Any] = {}
        for name, texts in answer.items():
            declared, before = self.declared()[name], getattr(self, name)
            if not texts:
                changes[name] = declared.default
            elif declared.takes == "flag":
                changes[name] = True
            elif declared.takes == "several":
                changes[name] = [*([] if before is None else _texts(before, declared)), *texts]
            elif len(texts) > 1:
                changes[name] = list(texts)
            else:
                changes[name] = (declared.from_text or str)(texts[0])
        return replace(self, **changes)

    def words(self) -> list[str]:
        """The options that were given, as the words of a command line."""
        from oddsratio.core.shell import flag_of

        words = []
        for name, declared in self.declared().items():
            value = getattr(self, name)
            # By type too: a stated design is not the same as an assumed one.
            if type(value) is type(declared.default) and value == declared.default:
                continue
            if value is None:
                continue
            if declared.takes == "flag":
                words.append(flag_of(name))
                continue
            for text in _texts(value, declared):
                # Apart from its flag, a value that starts with a hyphen could pass for an option.
                joined = text.startswith("-")
                words += [f"{flag_of(name)}={text}"] if joined else [flag_of(name), text]
        return words

    def __post_init__(self) -> None:
        """Each group checks its own options, then calls on the next."""


def _texts(value: object, declared: Option) -> list[str]:
    # In a mapping, it stands for an empty cell.
    if value is None:
        return [""]
    if isinstance(value, Mapping):
        return [f"{key}={text}" for key, item in value.items() for text in _texts(item, declared)]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [str(value)]
    texts = ["" if item is None else str(item) for item in value]
    if declared.takes == "several" or not texts:
        return texts
    return [written_list(texts)]


def several(values: object) -> list[object]:
    """An option's values, whether it was given none, one, a list, or a mapping by column."""
    if isinstance(values, Mapping):
        return [f"{name}={each}" for name, value in values.items() for each in several(value)]
    if isinstance(values, Iterable) and not isinstance(values, str):
        return list(values)
    return [] if values is None else [values]


def read_list(text: str | None) -> list[str] | None:
    """Items set apart by commas; or by semicolons, for items that hold commas."""
    if text is None or not text.strip():
        return None
    return [item.strip() for item in text.split(";" if ";" in text else ",")]


def written_list(items: Sequence[str]) -> str:
    """As `read_list` reads them."""
    return (";" if any("," in item for item in items) else ",").join(items)
