"""Whether a line list comes from a survey whose design goes unused."""

import re
from collections.abc import Sequence

import numpy as np
import polars as pl

from oddsratio.core.doubts import Doubt
from oddsratio.core.errors import listed, quoted
from oddsratio.reading import words
from oddsratio.reading.records.instructions import EACH_ROW_ONE, Instructions, if_so

# Surveys join these to other letters, as in SDMVPSU and WTMEC2YR. The codes are those of the DHS.
_PSU = r"^psu|psu\b|^h?v 021$"
_STRATUM = r"\bstrat(a|um|if)?\b|stra$|ststr|^h?v 022$"
_WEIGHT = r"^(?!birth|body|bwt).*((weight|wg?t)\b|\bwt)(?!.*(kg|lb))"
_SURVEY_WEIGHT = (
    r"^(p|per|person|hh|fin|final|llcp|sampl?e?|sampling|svy|survey) ?(weight|wg?t)"
    r"|^wt(mec|int)|^pw$|^h?v 005$"
)


def survey_columns(
    rows: pl.DataFrame, used: Sequence[str], told: Instructions, weight: str | None
) -> dict[str, list[str]]:
    """The columns for a survey's options that were not given. The `weight` may be known."""
    keys = {name: words.key(name) for name in rows.columns if name not in used}
    found = {
        "cluster": [name for name in keys if re.search(f"{_PSU}|clust|village", keys[name])],
        "survey_weight": [weight]
        if weight in keys
        else [n for n in keys if _is_survey_weight(rows[n])],
        "survey_stratum": [name for name in keys if re.search(f"{_STRATUM}|^region$", keys[name])],
    }
    return {
        option: names[:1]
        for option, names in found.items()
        if names and not told.model_options.get(option)
    }


def _is_survey_weight(cells: pl.Series) -> bool:
    """Whether it is named as a weight, and its values are unlike those that a scale gives."""
    key = words.key(cells.name)
    is_named_so = bool(re.search(_SURVEY_WEIGHT, key))
    if not (is_named_so or re.search(_WEIGHT, key) or words.is_word(key, "weight")):
        return False
    texts = cells.cast(pl.String).str.strip_chars().str.replace(",", ".")
    numbers = texts.cast(pl.Float64, strict=False)
    weights = numbers.filter(numbers.is_finite() & (numbers != 0)).to_numpy()
    if (kinds := len(np.unique(weights))) < 2 or weights.min() < 0:
        return False
    low, middle, high = np.quantile(weights, [0.05, 0.5, 0.95])
    is_fine = texts.str.contains(r"\.\d\d\d*[1-9]|\d\d\.\d[1-9]").sum() > len(weights) / 2
    # Weights may be scaled to a mean of 1, or be one for each of a few strata.
    if abs(weights.mean() - 1) < 0.02 or (is_fine and kinds <= min(20, len(weights) / 5)):
        return True
    # Adults are alike in kilograms or pounds, and so are babies in grams.
    if high < 3 * low:
        return is_named_so and not 2 < middle < 5000
    # Children differ as widely as a survey's weights do, but within these limits.
    has_long_tail = weights.mean() > 1.1 * middle and (low < 0.5 or weights.max() > 300)
    return bool(is_named_so or is_fine or has_long_tail)


def design_doubt(design: dict[str, list[str]], told: Instructions) -> Doubt | None:
    """The doubt about an unused weight, or about the unused rest of a design that is given."""
    given = told.model_options
    is_survey = given.get("survey_weight") or re.search(_PSU, words.key(str(given.get("cluster"))))
    # Any file may have a region.
    is_telling = any(words.key(name) != "region" for [name] in design.values())
    if "survey_weight" not in design and not (is_survey and is_telling):
        return None
    names = listed(quoted(name) for [name] in design.values())
    said = f"A survey's design may be in {names}, which the figures do not allow for."
    ways = if_so(design), ("If not, ", EACH_ROW_ONE)
    return told.doubt("survey-design", said, "Are the rows from a survey?", *ways)
