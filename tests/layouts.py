"""One known table, written as people write it: in many layouts, orders, languages and formats."""

import csv
import gzip
import io
import zipfile
from dataclasses import dataclass, field

import polars as pl
import xlsxwriter


@dataclass(frozen=True)
class Language:
    """Each pair has the yes first."""

    exposed: tuple[str, str]
    ill: tuple[str, str]
    cases: tuple[str, str]
    yes: tuple[str, str]
    total: str
    size: str
    events: str
    count: str
    # Whether the product's word lists have it. If not, words cannot say which way round a table is.
    is_known: bool = True


def _language(text, is_known=True):
    parts = [tuple(part.split("/")) if "/" in part else part for part in text.split("; ")]
    return Language(*parts, is_known)


LANGUAGES = [
    _language("Exposed/Unexposed; Ill/Well; Cases/Controls; Yes/No; Total; Population; Events; n"),
    _language("Smoker/Non-smoker; Rash/No rash; Case/Control; TRUE/FALSE; All; N; Deaths; Freq"),
    _language(
        "Exponiert/Nicht exponiert; Krank/Gesund; Fälle/Kontrollen; ja/nein; Gesamt; Gesamt; "
        "Ereignisse; Anzahl"
    ),
    _language(
        "Expuestos/No expuestos; Enfermos/Sanos; Casos/Controles; Sí/No; Total; Población; "
        "Eventos; Frecuencia"
    ),
    _language(
        "Exposés/Non exposés; Malades/Non malades; Cas/Témoins; oui/non; Ensemble; Total; Décès; "
        "Effectif"
    ),
    _language(
        "Курят/Не курят; Больные/Здоровые; Случаи/Контроль; да/нет; Итого; Всего; События; Частота"
    ),
    _language("暴露/未暴露; 发病/未发病; 病例/对照; 是/否; 合计; 总人数; 发病数; 频数"),
    _language(
        "Altistunut/Muu; Veikur/Hraustur; Tilfelli/Viðmið; bai/ez; Samtals; Mannfjöldi; Atvik; "
        "Kopurua",
        is_known=False,
    ),
]


@dataclass
class Written:
    rows: list[list[object]]
    command: str = "tables"
    options: dict[str, object] = field(default_factory=dict)
    # Whether the first row names every column once, as Parquet needs.
    is_tidy: bool = False
    # How many times over the rows hold the table.
    times: int = 1


def _orders(chance, language):
    """Two orders of a pair. Only words can show that one was turned round."""
    return [chance.sample((0, 1), 2) if language.is_known else [0, 1] for _ in range(2)]


def _grid(chance, table, language):
    a, b, c, d = table
    cells, groups = [[a, b], [c, d]], chance.choice((language.exposed, language.yes))
    outcomes = chance.choice((language.ill, language.cases, language.yes))
    if chance.random() < 0.3:
        cells, groups, outcomes = [[a, c], [b, d]], outcomes, groups
    down, across = _orders(chance, language)
    rows = [[groups[i], *(cells[i][j] for j in across)] for i in down]
    return ["", *(outcomes[j] for j in across)], rows


def _with_margins(header, rows, total):
    rows = [*rows, [total, rows[0][1] + rows[1][1], rows[0][2] + rows[1][2]]]
    return [*header, total], [[*row, row[1] + row[2]] for row in rows]


def _percent(part, whole, decimals=1):
    return f"{100 * part / whole:.{decimals}f}"


def crosstab(chance, table, language):
    header, rows = _grid(chance, table, language)
    if chance.random() < 0.6:
        header, rows = _with_margins(header, rows, language.total)
        rows = rows[: chance.choice((2, 3))]
    return Written([header, *rows])


def counts_with_percentages(chance, table, language):
    header, rows = _grid(chance, table, language)
    decimals, style = chance.choice((0, 1)), chance.choice(("cell", "row", "column"))
    lines = [[*header, "%"] if style == "column" else header]
    for name, x, y in rows:
        p, q = (_percent(count, x + y, decimals) for count in (x, y))
        if style == "cell":
            lines.append([name, f"{x} ({p}%)", f"{y} ({q}%)"])
        elif style == "row":
            lines += [[name, x, y], ["", f"{p}%", f"{q}%"]]
        else:
            lines.append([name, x, y, p])
    return Written(lines)


def percentages_for_counts(chance, table, language):
    a, b, c, d = table
    event, other = language.ill
    shares = [round(100 * x / (x + y)) for x, y in ((a, b), (c, d))]
    if chance.random() < 0.5:
        header, cells = [event, f"% {event}"], zip((a, c), shares, strict=True)
    else:
        header, cells = [f"{event} (%)", f"{other} (%)"], [(p, 100 - p) for p in shares]
    rows = [[name, *row] for name, row in zip(language.exposed, cells, strict=True)]
    return Written([["", *header], *rows])


def events_and_sizes(chance, table, language):
    a, b, c, d = table
    down, _ = _orders(chance, language)
    across = chance.sample((0, 1), 2)
    cells, names = [[a, a + b], [c, c + d]], (language.events, language.size)
    rows = [[language.exposed[i], *(cells[i][j] for j in across)] for i in down]
    return Written([["g", *(names[j] for j in across)], *rows], is_tidy=True)


def spss(chance, table, language):
    header, rows = _with_margins(*_grid(chance, table, language), language.total)
    top = [["x * y", "", "", "", ""], ["", "", "y", "", language.total], ["", *header[:3], ""]]
    return Written([*top, ["x", *rows[0]], ["", *rows[1]], [language.total, "", *rows[2][1:]]])


def sizes_in_header(chance, table, language):
    a, b, c, d = table
    _, across = _orders(chance, language)
    names = [f"{language.cases[0]} (n={a + c})", f"{language.cases[1]} (n={b + d})"]
    rows = [["", *names], ["Tea", a, b], ["Milk", c // 2, d // 3]]
    return Written([[row[0], *(row[1 + j] for j in across)] for row in rows])


def _studies(chance, table, language):
    """Multiples of the table, with summaries among them; and how many times over they hold it."""
    times = chance.sample((1, 3, 7, 13, 29), chance.choice((2, 4, 5)))
    studies = [(f"Name {2000 + k}", [k * count for count in table]) for k in times]

    def summed(rows):
        label = chance.choice((language.total, "", language.events))
        return label, [sum(column) for column in zip(*(cells for _, cells in rows), strict=True)]

    def with_sum(rows, parts):
        return [summed(parts), *rows] if above else [*rows, summed(parts)]

    above, rows = chance.random() < 0.5, studies
    if len(studies) > 3 and chance.random() < 0.5:
        rows = [*with_sum(studies[:2], studies[:2]), *with_sum(studies[2:], studies[2:])]
    return (with_sum(rows, studies) if chance.random() < 0.5 else rows), sum(times)


def sheet_of_studies(chance, table, language):
    studies, times = _studies(chance, table, language)
    events, size = language.events, language.size
    options = {"pool": True}
    style = chance.choice(("cells", "fractions", "twice", "told"))
    header = {
        "cells": [*"abcd"],
        "fractions": list(language.exposed),
        "twice": [events, size, events, size],
        "told": [f"{name} {group}" for group in "12" for name in (events, size)],
    }[style]
    if style == "told":
        options |= {"events": "2,4", "totals": "3,5"}
    rows = []
    for name, (a, b, c, d) in studies:
        cells = {"cells": [a, b, c, d], "fractions": [f"{a}/{a + b}", f"{c}/{c + d}"]}
        rows.append([name, *cells.get(style, [a, a + b, c, c + d])])
    return Written([["id", *header], *rows], "tables", options, style != "twice", times)


def row_for_each_arm(chance, table, language):
    a, b, c, d = table
    arms = [(language.exposed[0], a, a + b), (language.exposed[1], c, c + d)]
    rows = [[f"S{k}", arm, k * x, k * n] for k in (1, 2) for arm, x, n in arms]
    chance.shuffle(rows)
    options = {"pool": True, "arm": "arm", "label": "s", "events": "3", "totals": "4"}
    if not language.is_known or chance.random() < 0.5:
        options["reference"] = language.exposed[1]
    header = ["s", "arm", language.events, language.size]
    return Written([header, *rows], options=options, is_tidy=True, times=3)


def _combinations(chance, table, language):
    codings = [("1", "0"), language.yes] if language.is_known else [("1", "0")]
    exposure = chance.choice([*codings, language.exposed] if language.is_known else codings)
    outcome = chance.choice([*codings, language.cases, language.yes])
    pairs = [(x, y) for x in exposure for y in outcome]
    return [[*pair, count] for pair, count in zip(pairs, table, strict=True)]


def line_list(chance, table, language):
    people = [row[:2] for row in _combinations(chance, table, language) for _ in range(row[2])]
    chance.shuffle(people)
    rows = [[number, *person] for number, person in enumerate(people, 1)]
    options = {"outcome": "y", "exposure": "x"}
    return Written([["id", "x", "y"], *rows], "records", options, is_tidy=True)


def frequencies(chance, table, language):
    rows = chance.sample(_combinations(chance, table, language), 4)
    options = {"outcome": "y", "exposure": "x"}
    return Written([["x", "y", language.count], *rows], "records", options, is_tidy=True)


LAYOUTS = [
    crosstab,
    counts_with_percentages,
    percentages_for_counts,
    events_and_sizes,
    spss,
    sizes_in_header,
    sheet_of_studies,
    row_for_each_arm,
    line_list,
    frequencies,
]


def _delimited(chance, rows):
    text = io.StringIO()
    quoting = chance.choice((csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
    ending = chance.choice(("\n", "\r\n"))
    writer = csv.writer(
        text, delimiter=chance.choice(",;\t"), quoting=quoting, lineterminator=ending
    )
    writer.writerows(rows)
    return text.getvalue().encode(chance.choice(("utf-8", "utf-8-sig", "utf-16")))


def _zipped(content):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("table.csv", content)
    return file.getvalue()


def _markdown(rows):
    lines = [f"| {' | '.join(map(str, row))} |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:]]).encode()


def _aligned(rows):
    width = 3 + max(len(str(cell)) for row in rows for cell in row)
    return "\n".join("".join(str(cell).ljust(width) for cell in row) for row in rows).encode()


def _workbook(chance, rows):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet, top, left = book.add_worksheet(), chance.choice((0, 2)), chance.choice((0, 1))
        for index, row in enumerate(rows):
            sheet.write_row(top + index, left, row)
    return file.getvalue()


def _parquet(rows):
    frame = pl.DataFrame(rows[1:], rows[0], orient="row", strict=False)
    frame.write_parquet(file := io.BytesIO())
    return file.getvalue()


def saved_somehow(chance, written):
    """The name of a format, and the rows in it."""
    rows = written.rows
    title = [["Results of the survey"], []]
    formats = {
        "text": lambda: _delimited(chance, rows),
        "titled text": lambda: _delimited(chance, [*title, *rows, [], ["Source: the survey"]]),
        "gzip": lambda: gzip.compress(_delimited(chance, rows)),
        "zip": lambda: _zipped(_delimited(chance, rows)),
        "Markdown": lambda: _markdown(rows),
        "aligned": lambda: _aligned(rows),
        "xlsx": lambda: _workbook(chance, rows),
    }
    if written.is_tidy:
        formats["Parquet"] = lambda: _parquet(rows)
    name = chance.choice(list(formats))
    return name, formats[name]()
