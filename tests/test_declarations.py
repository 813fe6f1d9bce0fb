"""The function, the command, the page and the API all come from an analysis's declaration."""

import doctest
import inspect
import json
import os
import pickle
import pydoc
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import oddsratio
from oddsratio.analyses import ANALYSES

FUNCTIONS = [name for name in oddsratio.__all__ if name.islower()]
DECLARED = [{"odds-ratio": "report", "strata": "pool"}.get(name, name) for name in ANALYSES]


def after_the_example(name):
    """The names that a docstring's example leaves behind."""
    text = getattr(oddsratio, name).__doc__
    example = doctest.DocTestParser().get_doctest(text, {"oddsratio": oddsratio}, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example, clear_globs=False)
    assert (failed, tried > 0) == (0, True)
    return example.globs


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_explains_every_argument_and_names_no_flag(name):
    function = getattr(oddsratio, name)
    text = inspect.getdoc(function)
    section = text.partition("Parameters\n----------\n")[2].partition("\n\n")[0]
    explained = ", ".join(re.findall(r"^(\w.*)\n    \S", section, re.MULTILINE)).split(", ")
    assert explained == list(inspect.signature(function).parameters)
    assert not re.search(r"--[a-z]|[Rr]epeat it|95%\.", text)


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - set(DECLARED)))
def test_the_example_in_help(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    after_the_example(name)


@pytest.mark.parametrize("name", DECLARED)
def test_the_example_gives_the_result_that_help_names(name):
    [named] = re.findall(r"`(oddsratio\.\S+Result)`", getattr(oddsratio, name).__doc__)
    assert isinstance(after_the_example(name)["report"].result, pydoc.locate(named))


@pytest.mark.parametrize("name", DECLARED)
def test_a_function_pickles_and_names_itself_when_it_is_miscalled(name):
    function = getattr(oddsratio, name)
    assert pickle.loads(pickle.dumps(function)) is function
    needed = [p for p in inspect.signature(function).parameters.values() if p.default is p.empty]
    with pytest.raises(TypeError, match=rf"^{name}\(\) .*'levle'"):
        function(*needed, levle=0.9)
    with pytest.raises(TypeError, match=rf"^{name}\(\) missing"):
        function()


def test_the_module_named_report_does_not_hide_the_function():
    code = "import oddsratio.analyses.one_table.report, oddsratio; oddsratio.report(1, 2, 3, 4)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_warning_about_a_cube_points_at_the_callers_line():
    with pytest.warns(UserWarning, match="2x2x2") as caught:
        oddsratio.pool(np.array([[[66, 28], [36, 32]], [[139, 61], [93, 54]]]))
    assert caught[0].filename == __file__


# Prints what each shell makes of an analysis, given its name, its counts and one option.
SHELLS = """
import contextlib, io, json, sys
from fastapi.testclient import TestClient
import oddsratio
from oddsratio.cli import main
from oddsratio.web.app import create_app

def command(*words):
    with contextlib.redirect_stdout(out := io.StringIO()):
        main(words)
    return out.getvalue()

name, words, query, keywords = json.loads(sys.argv[1])
with TestClient(create_app()) as client:
    schema = client.get("/openapi.json").json()["paths"][f"/api/{name}"]["get"]["parameters"]
    print(json.dumps({
        "doc": getattr(oddsratio, name).__doc__,
        "help": command(name, "--help"),
        "schema": {each["name"]: each["description"] for each in schema},
        "first page": client.get("/").text,
        "blank page": client.get(f"/{name}").text,
        "function": getattr(oddsratio, name)(**keywords).text(),
        "command": command(name, *words.split()),
        "page": client.get(f"/{name}?{query}").text,
        "api": client.get(f"/api/{name}?{query}").text,
    }))
"""
TOY = {
    "__init__.py": '''
from dataclasses import KW_ONLY

from oddsratio.analyses.common.declaration import Page, TypedAnalysis
from oddsratio.analyses.common.library import function_of
from oddsratio.core.options import declaration, option, required

@declaration
class ToyOptions(TypedAnalysis):
    """A table with only one count of your own."""

    command = "toy"
    page = Page("A toy")

    count: object = required("The first count.", label="First count")
    _: KW_ONLY
    double: bool = option("Double it.", takes="flag", label="Twice over")

toy = function_of(ToyOptions, "toy")
''',
    "run.py": """
def analyse(options):
    return int(options.count) * (2 if options.double else 1)
""",
    "report.py": """
import oddsratio

def report_of(result):
    return oddsratio.report(result, 40, 30, 70)
""",
}


@pytest.fixture
def source(tmp_path):
    """A copy of the package, to edit."""
    return shutil.copytree(Path(oddsratio.__file__).parent, tmp_path / "oddsratio")


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def shells(source, *asked):
    words = [sys.executable, "-c", SHELLS, json.dumps(asked)]
    env = os.environ | {"PYTHONPATH": str(source.parent)}
    return json.loads(subprocess.check_output(words, env=env))


def test_an_option_of_matched_needs_only_its_declaration_and_its_use(source):
    package = source / "analyses" / "matched"
    declared = '    more: str = option("Further such pairs.", label="More pairs", default="0")\n'
    edit(package / "__init__.py", "    _: KW_ONLY\n", f"    _: KW_ONLY\n{declared}")
    edit(package / "run.py", "options.case_only", "int(options.case_only) + int(options.more)")
    counts = {"both": 8, "case_only": 8, "control_only": 3, "neither": 8, "more": 13}
    query = "&".join(f"{name}={count}" for name, count in counts.items())
    made = shells(source, "matched", "8 8 3 8 --more 13", query, counts)
    assert "more\n    Further such pairs." in made["doc"]
    assert re.search(r"--more MORE +Further such pairs\.", made["help"])
    assert made["schema"]["more"] == "Further such pairs."
    assert '<label for="more">More pairs</label>' in made["blank page"]
    assert 'name="more" value="13"' in made["page"]
    # (8 + 13) / 3
    assert all("7.00 (" in made[shell] for shell in ("function", "command", "page"))
    assert json.loads(made["api"])["odds_ratio"]["estimate"] == pytest.approx(7)


def test_an_analysis_needs_only_its_package_its_line_and_its_export(source):
    (package := source / "analyses" / "toy").mkdir()
    for name, text in TOY.items():
        (package / name).write_text(text)
    listed = 'ANALYSES = {\n    "toy": Listed("toy", "ToyOptions"),'
    edit(source / "analyses" / "__init__.py", "ANALYSES = {", listed)
    edit(source / "__init__.py", "_LAZY = {", '_LAZY = {\n    "toy": "analyses.toy",')
    keywords = {"count": 30, "double": True}
    made = shells(source, "toy", "--count 30 --double", "count=30&double=true", keywords)
    assert 'href="/toy">A toy' in made["first page"]
    assert re.search(r"(?s)<h1>A toy</h1>.*First count.*Twice over", made["blank page"])
    assert made["schema"] == {"count": "The first count.", "double": "Double it."}
    assert all("3.50 (" in made[shell] for shell in ("function", "command", "page", "api"))
