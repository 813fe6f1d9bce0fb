"""A meta-analysis as a report: its sections, its JSON and its exported rows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from oddsratio.analyses.common import report_parts
from oddsratio.analyses.common.in_people import in_people
from oddsratio.analyses.common.reading_notes import with_reading_notes
from oddsratio.analyses.meta import cautions, checks, moderation_report, plots, summary
from oddsratio.analyses.meta.notes import studies_counted
from oddsratio.analyses.meta.result import MetaResult, StudyResult
from oddsratio.core.doubts import warnings_of
from oddsratio.core.results import Result
from oddsratio.core.table import FIELDS
from oddsratio.output.document import Section, Text, notes, paragraphs
from oddsratio.output.report import Report
from oddsratio.stats.meta.study import Study
from oddsratio.stats.meta.subgroups import Subgroups

_ONLY_AVERAGE = "These risks and their limits are those of the pooled odds ratio. "


def report_of(result: MetaResult) -> Report:
    remarks = [*result.cautions, *result.odds_ratio.notes, *result.study_notes]
    explanation = summary.explanation(result)
    sentences = [*summary.for_paper(result), *checks.for_paper(result), *cautions.for_paper(result)]
    forest, funnel = plots.forest(result), plots.funnel(result)
    people, absolute = _in_people(result)
    moderated, bubbles, appended, on_moderator = [], None, dict[str, object](), tuple[str, ...]()
    if found := result.moderator:
        bubbles, on_moderator = moderation_report.bubbles(result, found), found.notes
        moderated.append(moderation_report.section(result, found, bubbles))
        sentences.append(moderation_report.for_paper(result, found))
        # The doubts keep their place, before any newer key.
        appended = {"doubts": (), "moderator": moderation_report.values(found)}
    sentence = " ".join(sentences)
    table = [forest, Text(plots.small_print(result), "aside"), *paragraphs(result.columns_read)]
    sections = [
        Section("", [*notes(remarks), *paragraphs(explanation)]),
        *moderated,
        *people,
        summary.heterogeneity_section(result),
        *with_reading_notes([Section("The studies", table)], result.notes),
        *([checks.subgroups_section(result, result.subgroups)] if result.subgroups else ()),
        checks.methods_section(result),
        checks.omitting_section(result),
        checks.small_studies_section(result, funnel),
        report_parts.for_paper(sentence),
    ]
    remarks += [*result.notes, *on_moderator]
    warnings = warnings_of(result.doubts, [*result.notes, *on_moderator])
    invalid = sum(study.error is not None for study in result.studies)
    values = {
        **_figures(result),
        **absolute,
        "rows": list(map(_study_values, result.studies)),
        "notes": remarks,
        "explanation": explanation,
        "sentence": sentence,
        "invalid_rows": invalid,
        "warnings": warnings,
    }
    return Report(
        summary.headline(result, cautions.verdict(result)),
        sections,
        forest,
        values,
        list(_exported(result, remarks)),
        result.odds_ratio,
        warnings=warnings,
        invalid_rows=invalid,
        appended=appended,
        funnel=funnel,
        bubble=bubbles,
    )


def _in_people(result: MetaResult) -> tuple[list[Section], dict[str, object]]:
    if result.absolute is None:
        return [], {}
    printed = [study.printed for study in result.studies if study.printed]
    # Counts are crude, but a printed result may be adjusted without saying so.
    is_unknown = any(study.lacks_counts for study in result.studies)
    adjusted = any(each.adjusted for each in printed) or (None if is_unknown else False)
    section, values = in_people(
        result.odds_ratio, result.absolute, result.labels, adjusted=adjusted
    )
    text = "The studies may differ, and then the risk in any one setting may lie outside them."
    caveat = Text(_ONLY_AVERAGE + text, "aside")
    if result.heterogeneity.is_suspected:
        text = (
            "The studies seem to differ, so the risk in any one setting may lie well outside them."
        )
        caveat = Text(_ONLY_AVERAGE + text, "note")
    return [replace(section, blocks=[*section.blocks, caveat])], values


def _figures(result: MetaResult) -> dict[str, object]:
    studies = result.studies
    omitting = result.leave_one_out and [
        {"row": studies[at].row, "name": studies[at].name, "odds_ratio": each}
        for at, each in result.leave_one_out.items()
    ]
    return {
        "odds_ratio": result.odds_ratio,
        "heterogeneity": result.heterogeneity,
        "prediction": result.fit.prediction,
        **({"subgroups": _subgroup_values(result.subgroups)} if result.subgroups else {}),
        "small_studies": result.small_studies,
        "standard_error": result.fit.standard_error,
        "interval": result.model.interval if result.model.random else None,
        "studies": {
            "used": result.used,
            "left_out": len(studies) - result.used,
            "corrected": result.corrected,
            "printed": sum(study.printed is not None for study in studies),
        },
        "methods": [
            {
                "method": model.method,
                "interval": model.interval if model.random else None,
                "odds_ratio": each,
            }
            for model, each in result.methods.items()
        ],
        "depends_on_method": result.trust.rival is not None,
        "leave_one_out": omitting,
    }


def _subgroup_values(subgroups: Subgroups) -> dict[str, object]:
    test = subgroups.test
    return {
        "q": test and test.statistic,
        "df": test and test.df,
        "p_value": test and test.p_value,
        "groups": [
            {
                "name": group.name,
                "odds_ratio": group.fit and group.fit.odds_ratio,
                "studies": group.used,
                "standard_error": group.fit and group.fit.standard_error,
                "tau2": group.fit and group.fit.tau2,
                "heterogeneity": group.heterogeneity,
            }
            for group in subgroups.groups
        ],
    }


def _study_values(study: StudyResult) -> dict[str, object]:
    own = study.odds_ratio
    return {
        "row": study.row,
        "name": study.name,
        "subgroup": study.subgroup,
        "input": study.input,
        "table": study.table and study.table.named,
        "odds_ratio": own and replace(own, notes=(study.note,) if study.note else ()),
        "weight": study.weight,
        "error": study.error,
    }


def _exported(result: MetaResult, remarks: Sequence[str]) -> Iterator[dict[str, object]]:
    """Each study, each subgroup, and last the pooled result."""
    blank = Result(math.nan, math.nan, math.nan, math.nan, math.nan, "", result.model.level)

    def row(study: Study, ratio: Result | None, note: str, weight: float) -> dict[str, object]:
        columns = report_parts.result_columns(replace(ratio or blank, notes=(note,)))
        counts = study.table.named if study.table else dict.fromkeys(FIELDS)
        subgroup = {"subgroup": study.subgroup} if result.subgroups else {}
        last = {"weight": weight} | ({"moderator": study.moderator} if result.moderator else {})
        return {"study": study.name, **subgroup, **counts, **columns, **last}

    for study in result.studies:
        yield row(study, study.odds_ratio, study.note, study.weight)
    for group in result.subgroups.groups if result.subgroups else ():
        if group.fit:
            subtotal, note = Study("Subtotal", 0, subgroup=group.name), studies_counted(group.used)
            yield row(
                subtotal, group.fit.odds_ratio, f"{note}.", result.fit.share_of(group.members)
            )
    if result.moderator:
        remarks = [moderation_report.for_paper(result, result.moderator), *remarks]
    note = " ".join([f"{summary.described(result)}.", *remarks])
    yield row(Study("Pooled", 0), result.odds_ratio, note, 1.0)
