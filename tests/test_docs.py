"""Every command and script in the README and the docs is run, and must print what the page shows."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import zncat
from support import ROOT
from zncat.cli import COMMANDS
from zncat.physics.observables import ASSUMPTIONS, CALCULATED, STANDARD

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


def comparable(text):
    """Without progress lines, and with any digest."""
    return re.sub(r"@[0-9a-f]{12}", "@", re.sub(r"(?m)^\w+: \d+%, about .*\n", "", text))


@pytest.fixture(scope="session")
def default_catalogue(empty):
    zncat.open(db := empty("sqlite")).build()
    return db


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text()], ids=lambda page: page.stem
)
def test_a_page_shows_real_output(page, default_catalogue, monkeypatch):
    monkeypatch.setenv("ZNCAT_DB", str(Path(shutil.copy(default_catalogue, "docs.db")).resolve()))
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    Path("scripts").symlink_to(ROOT / "scripts")
    for language, name, text in BLOCK.findall(page.read_text()):
        if name:
            Path(name).write_text(text)
        elif language == "python":
            exec(text, {})
        for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", text) if language == "console" else ():
            done = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
            pattern = re.escape(comparable(shown)).replace(re.escape("...\n"), r"(?:.*\n)*")
            assert done.returncode == 0, done.stdout
            assert re.fullmatch(pattern, comparable(done.stdout)), f"$ {command}\n{done.stdout}"


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]+)(?:#([^)]+))?\)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)
            assert not anchor or f"# {anchor.replace('-', ' ')}\n" in (page.parent / target).read_text().lower()
        assert page.name == "README.md" or f"({page.relative_to(ROOT)})" in PAGES[0].read_text()


def test_the_reference_tables_follow_the_declarations():
    physics, bounds, commands = ((ROOT / f"docs/{name}.md").read_text() for name in ("physics", "bounds", "commands"))
    rows = [f"| `{q.name}` | {q.meaning} |" for q in STANDARD.values() if not q.name.startswith("q_")]
    assert "\n".join(rows) in physics
    assert [name for name in (*ASSUMPTIONS, *CALCULATED) if f"`{name}`" not in bounds] == []
    assert re.findall(r"(?m)^\| `zncat (\w+)`", commands) == list(COMMANDS)
