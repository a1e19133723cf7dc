"""The named configurations as parameters of tests."""

import pytest

from nbldpc_flow.configurations import used_by


def each_named(use):
    """Runs a test with `named` set to each configuration of this use."""
    cases = [
        pytest.param(each, id=each.name, marks=[pytest.mark.regress] * (use in each.long))
        for each in used_by(use)
    ]
    return pytest.mark.parametrize("named", cases)
