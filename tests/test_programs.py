import os
import subprocess
import sys

import pytest

from support import ROOT

TESTS = """import pytest
def test_plain(): pass
@pytest.mark.needs("pdflatex")
def test_table(): assert False
@pytest.mark.needs("chromium")
def test_page(): assert False
"""


@pytest.fixture
def bare_machine(tmp_path):
    """Runs a small suite with no program on the PATH."""
    (tmp_path / "test_small.py").write_text(TESTS)

    def run(ci, *arguments):
        bare = {"PATH": "", "CI": ci, "PYTHONPATH": str(ROOT / "tests"), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        command = [sys.executable, "-m", "pytest", "-p", "programs", *arguments]
        return subprocess.run(command, env=os.environ | bare, capture_output=True, text=True)

    return run


def test_a_missing_program_is_named_with_the_tests_it_costs(bare_machine):
    done = bare_machine("")
    assert done.returncode == 0
    for text in ("::test_table", "::test_page", "install texlive-latex-base", "install chromium", "1 passed"):
        assert text in done.stdout


def test_in_ci_any_skip_is_a_failure(bare_machine, tmp_path):
    (tmp_path / "test_whole.py").write_text("import pytest\npytest.skip('no reason', allow_module_level=True)")
    done = bare_machine("true", "--continue-on-collection-errors")
    assert done.returncode == 1
    assert "1 passed, 3 errors" in done.stdout
