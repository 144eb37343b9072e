import doctest

import pytest
from manual import PAGES, blocks

import halpern


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_a_pages_examples_run(page, examples, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(examples)
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), names)
    assert names["halpern"] is halpern


def test_the_packages_own_example():
    assert tuple(doctest.testmod(halpern)) == (0, 2)
