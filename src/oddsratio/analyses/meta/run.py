"""One meta-analysis, from a sheet to its result."""

import math
from collections.abc import Sequence
from dataclasses import replace

from oddsratio.analyses.meta import MetaOptions, both_ways, claims, misprints, notes, repeats
from oddsratio.analyses.meta.cautions import on_methods
from oddsratio.analyses.meta.moderation import moderate
from oddsratio.analyses.meta.result import MetaResult, StudyResult
from oddsratio.analyses.meta.trust import judge_methods
from oddsratio.core.errors import InputError, listed
from oddsratio.core.messages import Command, Message
from oddsratio.reading.formats.source import Source
from oddsratio.reading.studies.request import StudiesRequest
from oddsratio.reading.studies.sheet import read_studies
from oddsratio.stats.explain import absolute_effect, read_baseline
from oddsratio.stats.meta.methods import FEWEST_FOR_FUNNEL, FROM_COUNTS, RANDOM_EFFECTS
from oddsratio.stats.meta.pooling import PoolingModel, heterogeneity_under, pool_studies
from oddsratio.stats.meta.sensitivity import by_every_method, leave_one_out
from oddsratio.stats.meta.small_studies import funnel_figures, small_study_test
from oddsratio.stats.meta.study import Study, as_arrays, own_result
from oddsratio.stats.meta.subgroups import pool_subgroups


def analyse(source: Source, options: MetaOptions) -> MetaResult:
    found = read_studies(source, StudiesRequest.of(options))
    as_given, on_logs = both_ways.only_odds_ratios(found)
    misprints.refuse_logarithms(as_given)
    studies = list(map(misprints.invalid_if_unusable, as_given))
    arrays = as_arrays(studies)
    usual = "hartung-knapp" if options.method in RANDOM_EFFECTS else "wald"
    model = PoolingModel(options.method, options.interval or usual, options.level)
    used, with_zero = int(arrays.used.sum()), int(arrays.with_zero_cell.sum())
    _check_studies(studies, used, model.method)
    fit, heterogeneity = pool_studies(arrays, model), heterogeneity_under(arrays, model)
    assert heterogeneity is not None
    pooled = fit.odds_ratio
    if model.method == "peto" and not 0 < pooled.estimate < math.inf:
        raise InputError(
            "Peto's method breaks down in groups so unequal. Use mantel-haenszel or exact.",
            "method",
        )
    methods = by_every_method(arrays, model, pooled)
    subgroups = moderator = None
    if options.subgroup:
        subgroups = pool_subgroups(arrays, [study.subgroup or "" for study in studies], model)
    if options.moderator:
        moderator = moderate(
            studies, arrays, model, found.columns.moderator.strip(), found.columns.step
        )
    without = leave_one_out(arrays, model)
    baseline = None if options.baseline is None else read_baseline(options.baseline)
    has_funnel = used >= FEWEST_FOR_FUNNEL
    result = MetaResult(
        odds_ratio=pooled,
        model=model,
        fit=fit,
        wider_prediction=claims.wider_prediction(fit, heterogeneity),
        heterogeneity=heterogeneity,
        studies=tuple(
            StudyResult(
                **vars(study),
                odds_ratio=own_result(study, model),
                weight=weight,
                note=notes.on_study(study, model.method),
            )
            for study, weight in zip(studies, fit.weights.tolist(), strict=True)
        ),
        used=used,
        corrected=0 if model.method in FROM_COUNTS else with_zero,
        subgroups=subgroups,
        subgroup_title=found.subgroup_title,
        subgroups_differ_firmly=claims.subgroups_differ_firmly(subgroups, model),
        moderator=moderator,
        methods=methods,
        trust=judge_methods(arrays, model, methods, heterogeneity),
        leave_one_out=without,
        influence=claims.influence(fit, without or {}),
        small_studies=small_study_test(arrays) if has_funnel else None,
        funnel=funnel_figures(arrays, model, pooled.estimate) if has_funnel else None,
        absolute=None if baseline is None else absolute_effect(pooled, baseline),
        labels=found.labels,
        wanted=options.wanted,
        study_notes=(*notes.left_out(studies), *notes.zero_cells(with_zero, model.method)),
        columns_read=found.columns_read,
        notes=(
            *found.notes,
            *on_logs,
            *repeats.in_several_subgroups(found.rows),
            *notes.sources(studies, model.level),
            *notes.invalid(studies),
        ),
        doubts=(
            *repeats.with_repeats(found),
            *misprints.misprint_doubts(found.rows),
            *both_ways.clash_doubts(found),
            *repeats.nameless_doubts(found.rows),
            *repeats.pooled_row_doubts(found.rows, arrays),
        ),
    )
    return replace(result, cautions=tuple(on_methods(result)))


def _check_studies(studies: Sequence[Study], used: int, method: str) -> None:
    if used < 2:
        opening = "There is no study to pool."
        if used:
            opening = Message(
                "One study is not a meta-analysis: that takes at least two. Give its four counts "
                "to oddsratio, or its printed result to ",
                Command("explain"),
                ".",
            )
        reasons = [*notes.left_out(studies), *notes.invalid(studies)]
        raise InputError(Message(opening, *(f" {reason}" for reason in reasons)), "file")
    printed = [study.name for study in studies if study.lacks_counts]
    if method in FROM_COUNTS and printed:
        raise InputError(
            f"The method {method} needs every study's counts, but "
            f"{notes.studies_are(len(printed))} given without them: {listed(printed, 5)}. "
            "For a common effect, use inverse-variance.",
            "method",
        )
