import shutil

import pytest


@pytest.fixture(scope="session", autouse=True)
def compilers():
    if not all(map(shutil.which, ("cc", "c++", "make"))):
        pytest.skip("no C compiler: on Debian, apt install g++ make")
