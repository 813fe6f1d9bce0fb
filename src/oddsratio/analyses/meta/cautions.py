"""What a pooled result must not be quoted without, in notes, the headline, a paper and a plot."""

from collections.abc import Iterator
from dataclasses import replace

from oddsratio.analyses.common import phrases
from oddsratio.analyses.meta import summary
from oddsratio.analyses.meta.notes import studies_counted
from oddsratio.analyses.meta.result import MetaResult
from oddsratio.analyses.meta.trust import Advice, PetoBias, result_by
from oddsratio.core.messages import Message, Note, Setting
from oddsratio.stats.meta.methods import FEWEST_FOR_TAU2
from oddsratio.stats.meta.pooling import PoolingModel

_IN_A_SENTENCE = {"inverse-variance": "inverse variance", "exact": "the exact method"}
_PETO = "Peto's method is biased where {}, as here."
_PETO_BIAS = {
    PetoBias.UNEQUAL_GROUPS: _PETO.format("the groups differ much in size"),
    PetoBias.LARGE_EFFECT: _PETO.format("the odds ratio is far from 1"),
}
_ADVICE = {
    Advice.BORDERLINE: "Call it borderline, and do not choose a method by its result.",
    Advice.BORDERLINE_BY_TAU2: (
        "Even the three estimates of tau² lead to different verdicts: call it borderline."
    ),
    Advice.LARGEST_STUDIES_DIFFER: (
        "Random effects give small studies more weight than a common effect does, and here the "
        "largest studies find something other than the rest. Ask why before you trust either, and "
        "report both."
    ),
    Advice.RANDOM_FOR_DIFFERENCES: (
        "The studies seem to differ, so trust random effects with the Hartung-Knapp interval: the "
        "other intervals leave out some of the uncertainty."
    ),
    Advice.RANDOM_FOR_CAUTION: (
        "Unless there is good reason to think that the studies share one odds ratio, trust random "
        "effects with the Hartung-Knapp interval, the more cautious choice. Do not choose a method "
        "by its result."
    ),
}


def on_methods(result: MetaResult) -> Iterator[Note]:
    """Notes on methods that disagree, or on one that does not suit the data."""
    trust = result.trust
    if trust.advice:
        advice = _ADVICE.get(trust.advice) or _sparse_advice(result)
        if trust.contrast:
            first, second = (_result_by(result, model) for model in trust.contrast)
            opening = "The conclusion depends on the method: the odds ratio is"
            advice = Message(f"{opening} {first}, but {second}. ", advice)
        yield Note("which-method", advice)
    if trust.ignores_differences:
        opening = f"{_ignored_differences(result)} Random effects ("
        yield Note(
            "ignores-differences",
            opening,
            Setting("method", "reml"),
            ") allow for the differences.",
        )
    if trust.peto_bias:
        yield Note("peto-bias", _PETO_BIAS[trust.peto_bias], " Prefer mantel-haenszel or exact.")
    if result.used < FEWEST_FOR_TAU2:
        yield Note("few-studies", _few_studies(result))


def verdict(result: MetaResult) -> str:
    """What the headline says in place of the usual verdict, if anything."""
    if result.trust.ignores_differences:
        is_clear = result.heterogeneity.is_clear
        return "The studies disagree" if is_clear else "The studies may disagree"
    is_unsure = result.trust.rival and not result.trust.is_safe
    return "Significance depends on the method" if is_unsure else ""


def for_paper(result: MetaResult) -> Iterator[str]:
    trust = result.trust
    if trust.rival:
        rival = _result_by(result, trust.rival)
        yield f"The conclusion depended on the method: the odds ratio was {rival}."
    if trust.ignores_differences:
        yield (
            "The studies appeared to differ, so this interval, which assumes one odds ratio "
            "common to all, may be too narrow."
        )
    if trust.peto_bias:
        yield _PETO_BIAS[trust.peto_bias]


def for_plot(result: MetaResult) -> Iterator[str]:
    trust = result.trust
    if trust.rival and not trust.is_safe:
        rival = _result_by(result, trust.rival)
        yield f"The conclusion depends on the method: the odds ratio is instead {rival}."
    if trust.ignores_differences:
        yield _ignored_differences(result)
    if trust.peto_bias:
        yield _PETO_BIAS[trust.peto_bias]


def _ignored_differences(result: MetaResult) -> str:
    return (
        "This method takes all the studies to share one odds ratio, but they seem to differ "
        f"({phrases.p_for_paper(result.heterogeneity)}), so its interval may be too narrow."
    )


def _result_by(result: MetaResult, model: PoolingModel) -> str:
    found = result.methods[model]
    title = summary.model_title(replace(model, method=found.method), link=" with ")
    significant = "significant" if found.significant else "not significant"
    return (
        f"{phrases.interval(found)} and {significant} by {_IN_A_SENTENCE.get(found.method, title)}"
    )


def _sparse_advice(result: MetaResult) -> str:
    text = (
        f"{'Events are rare' if result.trust.events_are_rare else 'Many counts are small'}, and "
        "then inverse-variance weights, which the random-effects methods use too, are unreliable: "
        "most often they pull the estimate towards 1."
    )
    trusted, exact = (result_by(result.methods, name) for name in ("mantel-haenszel", "exact"))
    if trusted is None:
        return f"{text} With counts for every study, Mantel-Haenszel's method would avoid that."
    title = _IN_A_SENTENCE.get(trusted.method, "Mantel-Haenszel")
    if result.trust.advice is Advice.NEITHER_IS_SAFE:
        return (
            f"{text} The estimate by {title}, {phrases.interval(trusted)}, avoids that but ignores "
            "the differences between these studies. Neither is safe alone: report both."
        )
    text += f" Trust {title}, which adds no 0.5 to any cell: {phrases.interval(trusted)}"
    if result.odds_ratio.method != trusted.method:
        text = Message(text, ", with ", Setting("method", trusted.method))
    if exact and result.trust.advice is Advice.TRUST_COUNTS_BUT_BORDERLINE:
        text = Message(
            text, f". But the exact interval, {phrases.interval(exact)}, makes it borderline"
        )
    return Message(text, ".")


def _few_studies(result: MetaResult) -> str:
    text = f"With only {studies_counted(result.used)}, tau² is barely known"
    if not result.model.random:
        return f"{text}, so the data can hardly show whether the studies share one odds ratio."
    wide = result.methods[replace(result.model, interval="hartung-knapp")]
    return (
        f"{text}, and so is the prediction interval. Hartung-Knapp's interval allows for that and "
        f"can be very wide: {phrases.interval(wide)}. Wald's does not and can be too narrow: "
        f"{phrases.interval(result.fit.wald)}. Report both."
    )
