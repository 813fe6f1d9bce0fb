"""Installs the checkout into the virtual environment that runs this script.

uv is several times as fast as pip, but reads none of pip's settings. So pip fetches uv, uv is told
where pip looks for packages, and pip takes over if uv fails.
"""

import argparse
import ast
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]

# Each setting of pip's, uv's variable for it, and what separates several values there.
# Variables, because an index's address may hold a password, and arguments are public.
_UV_VARIABLES = {
    "index-url": ("UV_DEFAULT_INDEX", " "),
    "extra-index-url": ("UV_EXTRA_INDEX_URL", " "),
    "find-links": ("UV_FIND_LINKS", ","),
    "constraint": ("UV_CONSTRAINT", " "),
    "trusted-host": ("UV_INSECURE_HOST", " "),
    "cert": ("SSL_CERT_FILE", " "),
    "client-cert": ("SSL_CLIENT_CERT", " "),
    "proxy": ("HTTPS_PROXY", " "),
}


def pip_settings(listing: str) -> dict[str, str]:
    """The settings in force for `pip install`, from the output of `pip config list`."""
    settings = {}
    for section in ("global", "install", ":env:"):
        for name, value in re.findall(rf"^{section}\.([\w-]+)=(.*)$", listing, re.MULTILINE):
            settings[name] = ast.literal_eval(value)
    return settings


def uv_variables(settings: dict[str, str]) -> dict[str, str]:
    variables = {
        variable: separator.join(settings[name].split())
        for name, (variable, separator) in _UV_VARIABLES.items()
        if settings.get(name)
    }
    if "UV_EXTRA_INDEX_URL" in variables:
        # As pip does, take the best version from any index, not from the first that has one.
        variables["UV_INDEX_STRATEGY"] = "unsafe-best-match"
    return variables


def install_with_uv(requirements: list[str]) -> bool:
    fetch = [*PIP, "install", "--quiet", "--only-binary", ":all:", "uv"]
    # If this fails, so will pip's next attempt, which then says why.
    if subprocess.run(fetch, stderr=subprocess.DEVNULL).returncode:
        return False
    listing = subprocess.run([*PIP, "config", "list"], capture_output=True, text=True)
    if listing.returncode:
        return False
    settings = pip_settings(listing.stdout)
    command = [sys.executable, "-m", "uv", "pip", "install", "--quiet", "--python", sys.executable]
    if settings.get("no-index", "").lower() in ("1", "true", "yes", "on"):
        command.append("--no-index")
    environment = os.environ | uv_variables(settings)
    return subprocess.run([*command, *requirements], env=environment).returncode == 0


def lowest_versions() -> list[str]:
    """Each dependency at its declared floor, and the test tools at their usual versions."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    floors = [dependency.replace(">=", "==") for dependency in project["dependencies"]]
    tools = {tool.partition("[")[0] for tool in project["optional-dependencies"]["test"]}
    # The usual pandas needs a later NumPy than the floor, so the installer chooses one.
    tools.remove("pandas")
    pins = (ROOT / "requirements-dev.txt").read_text(encoding="utf-8").split()
    return floors + [pin for pin in pins if pin.partition("==")[0].lower() in tools]


def requirements_for(purpose: str) -> list[str]:
    if purpose == "dev":
        return ["--requirement", "requirements-dev.txt", "--editable", "."]
    if purpose == "lowest":
        return [*lowest_versions(), "--editable", ".[test]"]
    return ["--editable", "."]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("purpose", choices=["run", "dev", "lowest"])
    purpose = parser.parse_args().purpose
    requirements = requirements_for(purpose)
    os.chdir(ROOT)
    # Tests start many processes. For a first start, compiling everything would double the wait.
    precompile = [] if purpose == "run" else ["--compile-bytecode"]
    if install_with_uv([*precompile, *requirements]):
        return 0
    print("uv could not install the packages. Trying pip, which takes a few minutes.", flush=True)
    return subprocess.run([*PIP, "install", "--quiet", *requirements]).returncode


if __name__ == "__main__":
    sys.exit(main())
