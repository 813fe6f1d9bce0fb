"""Options, declared once: the command's flags and the page's controls are made from them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields
from pathlib import Path
from typing import Any, Literal, Self

from oddsratio.errors import InputError
from oddsratio.labels import DESIGNS, UNSTATED, Labels
from oddsratio.parsing import check_level, read_level, written_list

# One column's name, or several; in text, set apart by commas.
Names = str | Sequence[str] | None


@dataclass(frozen=True)
class Option:
    help: str
    # "several" may be repeated; a "flag" has no value.
    takes: Literal["one", "several", "flag"] = "one"
    # The name of the page's control. An option without one cannot be set from the page.
    label: str = ""
    hint: str = ""
    # The page offers the file's columns, or these values with their titles, or else a text box.
    names_columns: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)
    # Its value may start with a hyphen, as the codes -1 and - do.
    takes_codes: bool = False
    aliases: Sequence[str] = ()
    default: Any = None

    @property
    def required(self) -> bool:
        return self.default is MISSING


def option(help: str, **details: Any) -> Any:
    """A field of an `Options` class. With `default=MISSING` it must be given."""
    if details.get("takes") == "flag":
        details["default"] = False
    declared = Option(help, **details)
    return field(default=declared.default, metadata={"option": declared})


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class Options:
    """Options that travel together. A command's own class inherits the groups that it takes."""

    @classmethod
    def declared(cls) -> dict[str, Option]:
        """The command's own options first, then those of each group."""
        options = {each.name: each.metadata["option"] for each in fields(cls)}
        order = (name for group in cls.__mro__ for name in vars(group).get("__annotations__", ()))
        return {name: options[name] for name in order if name in options}

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Self:
        """From a public function's `locals()`."""
        given = {name: arguments[name] for name in cls.declared() if name in arguments}
        # An iterator could be read only once.
        return cls(**{n: list(v) if isinstance(v, Iterator) else v for n, v in given.items()})

    @classmethod
    def typed(cls, texts: Mapping[str, Any]) -> Self:
        """From a command line or a form, where every value is text and a level may be 95%."""
        given = {name: value for name, value in texts.items() if value is not None}
        for name, declared in cls.declared().items():
            if declared.required and name not in given:
                raise InputError(f"Choose the {(declared.label or name).lower()}.", name)
        if "level" in given:
            given["level"] = read_level(given["level"])
        return cls.among(given)

    def words(self) -> list[str]:
        """The options that were given, as the words of a command line."""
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
    if isinstance(value, Mapping):
        return [f"{key}={text}" for key, item in value.items() for text in _texts(item, declared)]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [str(value)]
    texts = [str(item) for item in value]
    if declared.takes == "several" or not texts:
        return texts
    return [written_list(texts)]


@dataclass(frozen=True, kw_only=True)
class Confidence(Options):
    level: float = option(
        "The confidence level: 0.95 (the default), 95 or 95%.",
        label="Confidence level (%)",
        default=0.95,
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "level", check_level(self.level))
        super().__post_init__()


@dataclass(frozen=True, kw_only=True)
class Naming(Options):
    design: str = option(
        "cohort or case-control. With neither, risks are shown under a caveat.",
        label="Study design",
        choices=DESIGNS,
        default=UNSTATED,
    )
    group1: str = option(
        "Your name for group 1.", label="Name of group 1", aliases=["--group-1"], default=""
    )
    group2: str = option(
        "Your name for group 2.", label="Name of group 2", aliases=["--group-2"], default=""
    )
    outcome: str = option("Your name for the event.", label="Name of the outcome", default="")

    @property
    def labels(self) -> Labels:
        return Labels(self.group1, self.group2, self.outcome, self.design)


@dataclass(frozen=True, kw_only=True)
class Saving(Options):
    plot: Path | None = option("Save the plot as .svg, .png or .pdf.")
    format: str | None = option(
        "The default is text, or what the name of the output file says.",
        choices={"text": "Text", "csv": "CSV", "json": "JSON", "markdown": "Markdown"},
    )
    output: Path | None = option(
        "Write to a .txt, .md, .json, .csv, .xlsx, .parquet, .docx or .html file.", aliases=["-o"]
    )
