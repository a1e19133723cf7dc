"""In CI a skip fails, but for want of outside data, and then it is listed."""

import pytest

import skips

TESTS = f"""
import pytest

def test_called(): pytest.skip("no tool")
def test_imported(): pytest.importorskip("no_such_package")
@pytest.mark.skipif(True, reason="marked")
def test_marked(): pass
@pytest.mark.xfail(reason="known")
def test_expected(): assert False
def test_data(): pytest.skip({skips.NO_DATA!r})
def test_ours(record_property): record_property({skips.STAND_IN!r}, "a file")
"""


@pytest.fixture
def run(pytester, monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(pytester.path / "summary.md"))
    pytester.makepyfile(test_each=TESTS, test_module="import pytest; pytest.importorskip('none')")
    return lambda *arguments: pytester.runpytest(*arguments, plugins=[skips])


def test_every_kind_of_skip_fails_in_ci(run, monkeypatch):
    monkeypatch.setenv(skips.REQUIRE, "1")
    result = run("--continue-on-collection-errors")
    result.assert_outcomes(passed=1, skipped=1, failed=3, errors=2)
    result.stdout.fnmatch_lines(["*nothing may be skipped: no tool"])
    assert run("test_each.py::test_expected").ret == pytest.ExitCode.TESTS_FAILED


def test_elsewhere_a_skip_is_a_skip(run, monkeypatch):
    monkeypatch.delenv(skips.REQUIRE, raising=False)
    run().assert_outcomes(passed=1, skipped=5, xfailed=1)


def test_what_lacked_data_is_listed(run, pytester, monkeypatch):
    monkeypatch.setenv(skips.REQUIRE, "1")
    result = run("test_each.py", "-k", "data or ours")
    assert result.ret == pytest.ExitCode.OK
    result.stdout.fnmatch_lines(["*Not run*: 1 *", "*::test_data", "::warning::*", "*::test_ours"])
    assert (pytester.path / "summary.md").read_text().splitlines() == [
        "### Not run, for want of outside data",
        "- `test_each.py::test_data`",
        "### Run on stand-ins for outside data",
        "- `test_each.py::test_ours`",
    ]
