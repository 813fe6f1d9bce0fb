"""Writes recorded/. Run it with the released package on the path, never with a later one."""

import json
import pickle

import release_cases as cases
from fastapi.testclient import TestClient

import oddsratio
from oddsratio.web.app import create_app


def save(name, entries):
    """A line for each entry, so that a correction shows as a change to one line."""
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    (cases.RECORDED / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record():
    cases.RECORDED.mkdir(exist_ok=True)
    save("names", {name: cases.described(name) for name in oddsratio.__all__})
    commands = ("", "serve", "tables", "records", "matched", "trend", "plan")
    save("flags", {command: cases.flags(command) for command in commands})
    save("commands", {command: cases.command_output(command) for command in cases.COMMANDS})
    for name, command in cases.EXPORTS.items():
        cases.run(f"{command} -o recorded/{name}")
    save("exports", {name: cases.read_back(name) for name in cases.EXPORTS})
    result = oddsratio.odds_ratio(60, 40, 30, 70)
    results = oddsratio.odds_ratios([60, 7], [40, 27], [30, 1], [70, 33])
    (cases.RECORDED / "result.pickle").write_bytes(pickle.dumps(result))
    (cases.RECORDED / "results.pickle").write_bytes(pickle.dumps(results))
    with TestClient(create_app()) as client:
        save("routes", cases.api_parameters(client))
        save("urls", {url: client.get(cases.api_url(url)).json() for url in cases.URLS})
        save("uploads", {name: cases.upload(client, "json", name).json() for name in cases.UPLOADS})


if __name__ == "__main__":
    record()
