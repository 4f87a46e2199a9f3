"""Each paper is reproduced once for all the tests that read it."""

import pytest

from crosscheck.papers import Reproduction, reproduce


@pytest.fixture(scope="session")
def frey() -> Reproduction:
    return reproduce("frey-1969")


@pytest.fixture(scope="session")
def bernard() -> Reproduction:
    return reproduce("bernard-1973")
