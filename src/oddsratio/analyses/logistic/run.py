"""From a line list to a regression's odds ratios."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from oddsratio.analyses.logistic import LogisticOptions, estimates
from oddsratio.analyses.logistic.cautions import cautions_of
from oddsratio.analyses.logistic.refusals import check_options, refusing_separation, subgroup_column
from oddsratio.analyses.logistic.result import Interaction, LogisticResult, Sampling
from oddsratio.core.column_names import as_written
from oddsratio.core.errors import InputError, choose
from oddsratio.core.labels import DESIGNS
from oddsratio.core.options import several
from oddsratio.reading.formats.source import Source
from oddsratio.reading.model.columns import ColumnReader, column_reader
from oddsratio.reading.model.counts import people_in
from oddsratio.reading.model.kept import KeptRows, OutsideRows, keep_rows
from oddsratio.reading.model.roles import OtherRoles
from oddsratio.reading.model.rows import ModelRows, model_rows
from oddsratio.reading.records.roles import Roles, name_columns
from oddsratio.reading.sheet import Sheet, open_sheet
from oddsratio.reading.tables.columns import has_names
from oddsratio.stats.logistic.interaction import fit_interaction
from oddsratio.stats.logistic.model import Model, fit_model
from oddsratio.stats.logistic.sample import Factor, Sample
from oddsratio.stats.logistic.separation import SeparatedError
from oddsratio.stats.logistic.survey import Survey


def read(source: Source, options: LogisticOptions) -> KeptRows:
    check_options(options)
    wanted = [options.outcome, *map(str, several(options.exposure))]
    outside = OutsideRows(options)
    with open_sheet(source, lambda cells: has_names(cells, wanted), outside.add) as sheet:
        reader, roles, others = _roles(sheet, options)
        sheet.taken.roles |= dict.fromkeys(roles.exposures, "exposure")
        named = vars(others).items()
        sheet.taken.roles |= {name: role.replace("_", " ") for role, name in named if name}
        return replace(keep_rows(reader, roles, others, outside), progress=source.calculating)


def _roles(sheet: Sheet, options: LogisticOptions) -> tuple[ColumnReader, Roles, OtherRoles]:
    others = OtherRoles.named_by(options, sheet)
    if others.by:
        options = replace(options, exposure=[*map(str, several(options.exposure)), others.by])
    roles = name_columns(sheet, options)
    others.require_apart_from(roles, sheet)
    return column_reader(sheet, roles, options.per, options.categorical), roles, others


def fit(kept: KeptRows, options: LogisticOptions) -> LogisticResult:
    """The options may differ from those of `read` in what they say of the cells' values."""
    reader, roles, others = _roles(kept.sheet, options)
    rows, by = model_rows(kept, reader, roles, others), None
    if others.by:
        by = subgroup_column(rows.sample, others.by)
        named = [kept.sheet.column(str(name), "exposure") for name in several(options.exposure)]
        if others.by not in named and _is_matched_on(rows.sample, by):
            rows = replace(rows, sample=rows.sample.with_terms(rows.sample.terms[:-1]))
    if rows.survey:
        options = replace(options, method="wald")
    with refusing_separation():
        model = fit_model(
            rows.sample,
            wald=options.method == "wald",
            firth=options.firth,
            level=options.level,
            survey=rows.survey,
            progress=kept.progress,
        )
    with refusing_separation(by=others.by):
        interaction = _interaction(rows, by, model, options) if by else None
    result = _result(rows, others, model, interaction, options, kept.sheet.where)
    return replace(result, cautions=tuple(cautions_of(result, model.nearly_collinear, rows)))


def _is_matched_on(sample: Sample, factor: Factor) -> bool:
    """Whether the matching has allowed for this column already, being the same within each set."""
    rows = sample.informative_rows()
    return sample.sets is not None and not sample.take(rows).varies(factor.codes[rows])


def _interaction(
    rows: ModelRows, by: Factor, model: Model, options: LogisticOptions
) -> Interaction:
    found = fit_interaction(rows.sample, by, model.method)
    return estimates.interaction_of(found, rows.sample.terms[0], model, options)


def _modifiers(
    rows: ModelRows, model: Model, asked: Interaction | None, options: LogisticOptions
) -> Iterator[Interaction]:
    """What the screen found. A test that was asked for takes the place of the screen's."""
    factors = {term.name: term for term in rows.sample.terms if isinstance(term, Factor)}
    tested = asked.by if asked and asked.test else None
    for place, modifier in enumerate(each for each in model.modifiers if each.column != tested):
        by, test = modifier.column, modifier.test
        found = Interaction(
            by=by, test=test, differs=True, within=(), kind=model.kind, separation=()
        )
        if place == 0:
            # Subgroups that nobody asked for must not cost the user the table.
            with suppress(InputError, SeparatedError):
                fitted = _interaction(rows, factors[by], model, options)
                found = replace(fitted, test=test, differs=True)
        yield found


def _result(
    rows: ModelRows,
    others: OtherRoles,
    model: Model,
    interaction: Interaction | None,
    options: LogisticOptions,
    where: Mapping[str, Sequence[str]],
) -> LogisticResult:
    places, outcome = range(len(rows.sample.terms)), rows.outcomes.defined
    evident = "case-control" if rows.matching or rows.outcomes.case_control else "cohort"
    design = choose(options.design or evident, DESIGNS, "design")
    risks = model.risks if design == "cohort" else None
    return LogisticResult(
        exposures=tuple(estimates.fitted_exposure(place, rows, model, options) for place in places),
        coefficients=estimates.by_name(model.coefficients),
        covariance=model.coefficients.covariance,
        kind=model.kind,
        firth_asked=options.firth,
        separation=tuple(model.separation),
        method=options.method,
        level=options.level,
        log_likelihood=model.log_likelihood,
        test=model.test,
        sampling=_sampling(rows.survey, others) if rows.survey else None,
        interaction=interaction,
        modifiers=tuple(_modifiers(rows, model, interaction, options)),
        risks=tuple(estimates.standardised(each, options) for each in risks) if risks else None,
        fit=model.goodness,
        outcome=as_written(outcome.coding.column),
        events=() if others.counts else tuple(outcome.events),
        non_events=() if others.counts else tuple(outcome.non_events),
        totals_column=_shown(others.totals),
        non_events_column=_shown(others.non_events),
        design=design,
        design_stated=bool(options.design),
        people=people_in(rows.sample),
        matching=rows.matching,
        coverage=rows.coverage,
        conditions=tuple(f"{name.strip()}={value}" for name in where for value in where[name]),
        names=rows.names,
        cautions=(),
        notes=tuple(rows.notes),
        doubts=tuple(rows.doubts),
    )


def _sampling(survey: Survey, others: OtherRoles) -> Sampling:
    return Sampling(
        cluster=_shown(others.cluster),
        weight=_shown(others.survey_weight),
        stratum=_shown(others.survey_stratum),
        clusters=survey.clusters,
        strata=survey.strata,
        df=survey.df,
    )


def _shown(column: str | None) -> str | None:
    return column and as_written(column).strip()
