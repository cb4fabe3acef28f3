"""The maps that a release pickled still open, whole."""

import pickle
from pathlib import Path

import pandas as pd
import pytest
from test_saving import unpacked

FILES = Path(__file__).parents[2] / "tests/release/third/files"


@pytest.mark.parametrize(
    ("key", "second_name"), [("map", "My friends"), ("update", "My friends"), ("groups", "Walrus")]
)
def test_a_pickled_map_opens_and_publishes_only_the_users_names(tmp_path, key, second_name):
    atlas = pickle.loads((FILES / "maps.pickle").read_bytes())[key]
    assert atlas.communities.names == ["Heron", second_name, "Lynx", "Otter"]
    atlas.save(tmp_path / "again.csv")
    if key != "groups":
        stored, again = pd.read_csv(FILES / f"{key}.csv"), pd.read_csv(tmp_path / "again.csv")
        pd.testing.assert_frame_equal(again[stored.columns], stored)
    page = unpacked(atlas.draw(page_attributes=[]).html())
    assert "Heron" not in page and "Walrus" not in page
    assert ("My friends" in page) == (key != "groups")
