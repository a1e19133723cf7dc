import pytest

from nbldpc_flow.errors import MissingToolError
from nbldpc_flow.synth.yosys import NEXTPNR, YOSYS, require_package


def _require(package):
    try:
        require_package(package)
    except MissingToolError as advice:
        pytest.skip(str(advice))


@pytest.fixture(scope="session")
def yosys():
    _require(YOSYS)


@pytest.fixture(scope="session")
def nextpnr(yosys):
    _require(NEXTPNR)
