"""What a spreadsheet leaves in a cell in place of its value."""

import re

# In any language, Excel's errors look like #REF!, #NAME? or #N/A. LibreOffice numbers its own.
ERROR = (
    r"(?i)^\s*(#[^\s\d]\S{1,14}[!?]|#[^\s\d]/[^\s\d]|#NV|#GETTING_DATA"
    r"|Err:\d{3}|(Err\w{0,3}|Fehler|Fout) ?:5\d\d)\s*$"
)
_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mär|mrz|mai|okt|dez|ene|abr|ago|dic"
# As a workbook holds it, and as it is then saved in CSV: Dec-50, 20-Mar, 3/20/2026.
_DATE = re.compile(
    rf"(?i)\d{{4}}-\d\d-\d\d([ T]00:00:00)?|({_MONTH})[-. ]+\d{{1,4}}|\d\d?[-. ]+({_MONTH})|"
    r"\d\d?/\d\d?/\d{4}"
)


def is_error(text: str) -> bool:
    return re.match(ERROR, text) is not None


def as_error(text: str) -> str:
    """The text of a cell that its workbook marks as an error, in a form that is known for one."""
    return text if is_error(text) else "#ERROR!"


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
