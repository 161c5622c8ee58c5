import pytest

from scop.simulate.patterns import PatternCase, Planted, write_factors
from tests.support import scop_command

FIVE = PatternCase(5, [Planted(900, [0, 1]), Planted(600, [2, 3]), Planted(300, range(5), 0.95)], own_sites=200)


@pytest.fixture(scope="package")
def five(tmp_path_factory):
    """Five simulated factors in `lists/`, and their result in `out/`. Tests must leave both as they are."""
    folder = tmp_path_factory.mktemp("five")
    write_factors(FIVE, 0, folder / "lists").to_pickle(folder / "truth.pickle")
    (folder / "printed.txt").write_text(scop_command("patterns", folder / "lists", "-o", folder / "out"))
    return folder


@pytest.fixture
def files(five):
    return sorted((five / "lists").iterdir())
