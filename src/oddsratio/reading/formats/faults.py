"""What a spreadsheet leaves in a cell in place of its value."""

import re

# Excel's errors, the commonest of their translations, and LibreOffice's numbered ones.
ERROR = (
    r"^\s*(#(N/A|N/D|NV|DIV/0!|¡DIV/0!|ДЕЛ/0!|Н/Д|NAME\?|NOM\?|¿NOMBRE\?|ИМЯ\?|GETTING_DATA|"
    r"¡?(REF|VALUE|NUM|NULL|SPILL|CALC|ERROR|BEZUG|WERT|ZAHL|VALEUR|VALOR|ЗНАЧ|ССЫЛКА)!)|"
    r"Err:\d{3})\s*$"
)
_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mär|mrz|mai|okt|dez|ene|abr|ago|dic"
# As a workbook holds it, and as it is then saved in CSV: Dec-50, 20-Mar, 3/20/2026.
_DATE = re.compile(
    rf"(?i)\d{{4}}-\d\d-\d\d([ T]00:00:00)?|({_MONTH})[-. ]+\d{{1,4}}|\d\d?[-. ]+({_MONTH})|"
    r"\d\d?/\d\d?/\d{4}"
)


def is_error(text: str) -> bool:
    return re.match(ERROR, text) is not None


def cell_fault(text: object) -> str | None:
    """Why a cell holds no count, in words that follow its name; None if no spreadsheet did it."""
    cell = str(text).strip()
    if is_error(cell):
        return f"holds the spreadsheet error {cell}"
    if _DATE.fullmatch(cell):
        return (
            f"holds the date {cell}. A spreadsheet makes dates of entries such as 12/50: format "
            "the cells as text and type them again"
        )
    if re.match(r"=[\w($+-]", cell):
        return "holds a formula that was never calculated"
    return None
