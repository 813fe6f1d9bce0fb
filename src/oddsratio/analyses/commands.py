"""The analyses that read a file. The command and the page offer each one listed here."""

from oddsratio.analyses.from_file import FileAnalysis
from oddsratio.analyses.logistic import Logistic
from oddsratio.analyses.meta import Meta
from oddsratio.analyses.records import Records
from oddsratio.analyses.tables import Tables

FILE_ANALYSES: dict[str, type[FileAnalysis]] = {
    kind.command: kind for kind in (Tables, Records, Logistic, Meta)
}
