"""The shortcut past the parser reads a request exactly as the parser does."""

import random
import subprocess
import sys

import pytest

from oddsratio.analyses import ANALYSES, DEFAULT
from oddsratio.cli import commands, files, plain
from oddsratio.cli.saving import Saving
from oddsratio.core.shell import flag_of

# Among them are words that a parser might take for a null, a list, a command or an option.
VALUES = ["none", "null", "true", "1", "a b", "a,b", "[1,2]", "é", "x=1", "help", "json", "JSON"]
VALUES += ["records", " ", "", "-1", "-", "--", "--level", "~/x", "a.png", "@f"]


def random_words(name, chance):
    options = ANALYSES[name].load().declared() | Saving.declared()
    required = [each for each in options if options[each].required and chance.random() < 0.7]
    groups = [[chance.choice(VALUES)] for _ in range(chance.choice([0, 1, 1, 1, 4]))]
    for each in required + chance.choices(list(options), k=chance.randrange(4)):
        flag = chance.choice([flag_of(options[each].typed_as or each), *options[each].aliases])
        groups.append([flag] if options[each].takes == "flag" else [flag, chance.choice(VALUES)])
    chance.shuffle(groups)
    return ["5" if name == DEFAULT else name, *(word for group in groups for word in group)]


@pytest.mark.parametrize("name", [name for name in ANALYSES if name != "strata"])
def test_the_shortcut_agrees_with_the_parser(name, monkeypatch):
    def request(kind, bare, given):
        return kind, bare if isinstance(bare, str) else list(bare), given

    for module, runner in ((plain, "run_typed"), (commands, "run_typed"), (files, "run_file")):
        monkeypatch.setattr(module, runner, request)
    chance, compared = random.Random(name), 0
    while compared < 30:
        words = random_words(name, chance)
        if shortcut := plain.plain_request(words):
            app = commands.app_for(words)
            command, given, _ = app.parse_args(words, exit_on_error=False, print_error=False)
            assert shortcut() == command(*given.args, **given.kwargs), words
            compared += 1


def test_an_analysis_that_is_no_command_is_left_to_the_parser():
    assert plain.plain_request(["strata", "--strata", "1,2,3,4"]) is None


def test_a_plain_request_does_not_load_the_parser():
    code = (
        "import sys; from oddsratio.cli import main; "
        "status = main(['matched', '10', '20', '5', '30', '--level', '90']); "
        "sys.exit(status or 'cyclopts' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0
