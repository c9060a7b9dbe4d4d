"""Messages name settings, and each interface has its own words for them."""

import ast
import inspect
import re
from pathlib import Path

import pytest

import datasets
from datasets import DataError, read_network, read_observations
from datasets.messages import SETTINGS
from engine import InputError, Network
from sourceloc.setting_names import LABELS, with_flags, with_labels

NETWORK = Network.from_edges([("a", "b")])


def refusal(data, **options):
    with pytest.raises(DataError) as caught:
        read_observations(data, NETWORK, **options)
    return caught.value


def test_each_interface_names_a_setting_in_its_own_words():
    error = refusal(b"a,03/01/2014")
    assert "`date_format='dmy'`" in str(error)
    assert "--date-format dmy" in with_flags(error)
    assert "“Date format: dmy”" in with_labels(error)
    assert "--case-columns" in with_flags(refusal(b"a,1,3\nb,2,4"))


def test_a_notice_is_plain_text_and_so_can_be_stored():
    (notice,) = read_network(b"% asym\n1 2\n").notices
    assert "Give --directed to" in with_flags(notice.encode().decode())


@pytest.mark.parametrize("name", ["`weights`", "`directed=True`", "`read_observations(sheet)`", "`now='"])
def test_users_text_is_never_taken_for_a_setting(name):
    error = refusal(f"node,time\n{name},1\n`,2".encode(), name=name)
    assert with_flags(error) == with_labels(error) == str(error)
    assert with_flags(InputError(name)) == name


def test_every_setting_is_a_keyword_with_a_label():
    functions = (read_network, read_observations, datasets.load_network)
    assert set(SETTINGS) <= {name for one in functions for name in inspect.signature(one).parameters}
    assert set(SETTINGS) == set(LABELS)


def test_no_flag_is_named():
    for path in Path(datasets.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                assert not re.search(r"--[a-z]{2}", node.value), path


@pytest.mark.parametrize("name", [name for name in datasets.__all__ if not name.isupper()])
def test_every_public_name_explains_its_parameters_and_has_an_example(name):
    public = getattr(datasets, name)
    assert ">>>" in public.__doc__
    if inspect.isfunction(public):
        explained = public.__doc__.partition("Args:")[2].partition("Returns:")
        assert explained[2]
        assert [
            one
            for one in inspect.signature(public).parameters
            if not re.search(rf"\b{one}[:,]", explained[0])
        ] == []
