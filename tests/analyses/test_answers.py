"""Every answer to every doubt that the suite's files raise can really be given, in each shell."""

import contextlib
import json
import shlex

import pytest
from sheets import CASES
from support import ROOT

import oddsratio
from oddsratio.analyses import file_analyses
from oddsratio.core.messages import CommandVoice, speaking
from oddsratio.reading.formats.source import Source
from oddsratio.reading.preview import preview
from oddsratio.reading.row_doubts import adding

# That one unpacks to over a gigabyte.
FILES = [
    path
    for folder in (CASES, ROOT / "tests" / "release" / "inputs")
    for path in sorted(folder.iterdir())
    if path.is_file() and path.name != "long-text.parquet"
]
MOST_EXPOSURES = 4


def requests(path):
    """What a user might first ask of a file."""
    yield from [("tables", {}), ("tables", {"pool": True}), ("meta", {})]
    try:
        file = preview(Source(path))
    except oddsratio.InputError:
        return
    names = [column.name for column in file.columns]
    if len(names) > 4:
        yield "tables", {"columns": names[1:5]}
    outcome = file.likely_outcome or names[-1]
    yield "records", {"outcome": outcome}
    others = [name for name in names if name != outcome][:MOST_EXPOSURES]
    for exposures in [others, *([name] for name in others)]:
        yield "records", {"outcome": outcome, "exposure": exposures}
        yield "logistic", {"outcome": outcome, "exposure": exposures}


def doubts_in(path):
    """Each doubt with its request, once for each command."""
    found = {}
    for command, given in requests(path):
        with contextlib.suppress(oddsratio.InputError):
            for doubt in getattr(oddsratio, command)(path, **given).result.doubts:
                found.setdefault((command, doubt.finding), (command, given, doubt))
    return found.values()


def written(answer):
    """The answer's options in the current voice, without the words around them."""
    options = {name: values for name, values in answer.options.items() if values}
    return str(adding(options, verb=""))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_every_answer_runs_and_settles_its_doubt(path, run):
    for command, given, doubt in doubts_in(path):
        kind = file_analyses()[command]
        for answer in doubt.answers:
            kept = {name: value for name, value in given.items() if answer.options.get(name, True)}
            assert not answer.start or written(answer) in doubt.message
            keywords = eval(f"dict({written(answer)})")
            # In the command's voice, so that the two reports can be equal.
            with speaking(CommandVoice()):
                report = getattr(oddsratio, command)(path, **(kept | keywords))
                flags = shlex.split(written(answer))
            assert answer not in [other for each in report.result.doubts for other in each.answers]
            outcome = run(command, path, *kind.among(kept).words(), *flags, "--format", "json")
            assert outcome.status == (1 if report.invalid_rows else 0), outcome.err
            assert outcome.json["rows"] == json.loads(report.json())["rows"]
