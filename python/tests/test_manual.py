"""The Python examples of the manual run as they stand."""

import doctest
import re
from pathlib import Path

import pytest

import forcemap

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples, names = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL), {}
    assert examples
    for example in examples:
        exec(example, names)


def test_the_example_in_the_package_runs():
    assert doctest.testmod(forcemap) == (0, 3)
