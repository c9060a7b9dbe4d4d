import dataclasses

import pytest
import typer

from engine import InputError, Model
from sourceloc.cli.model_options import takes_model
from sourceloc.model_fields import FIELDS, ModelChanges, field_text, read_field


def changes_of(line):
    received = []

    @takes_model()
    def command(changes: ModelChanges) -> None:
        received.append(changes)

    app = typer.Typer()
    app.command()(command)
    app(line.split(), standalone_mode=False)
    return received[0]


def test_every_field_of_the_model_is_described():
    assert set(FIELDS) == {field.name for field in dataclasses.fields(Model)}


def test_only_what_was_given_is_passed_on():
    assert not changes_of("")
    changes = changes_of("--false-negative 0.1 --lag 1..4 --scale unknown --confidence 0.9")
    assert changes == ModelChanges({"false_negative": 0.1, "lag": (1, 4), "scale": None}, 0.9)
    assert changes.applied_to(Model(noise=0.5)) == Model(
        noise=0.5, false_negative=0.1, lag=(1, 4), scale=None
    )


def test_a_value_reads_back_from_its_text():
    model = Model(law="gamma", shape=2.5, weights="none", scale=None, lag=(0.5, 3), answers="status")
    assert Model(**{name: read_field(name, field_text(getattr(model, name))) for name in FIELDS}) == model


def test_a_setting_goes_with_the_law_or_weights_that_it_belonged_to():
    assert changes_of("--law uniform").applied_to(Model(law="gamma", shape=2)) == Model()
    assert changes_of("--weights delay").applied_to(Model(weights="flow")).scale == 1
    assert changes_of("--weights flow").applied_to(Model(scale=3)).scale is None


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--shape 2", "Only the gamma law has a shape, and the law is uniform"),
        ("--lag 4..1", "least lag"),
        ("--lag soon", "range such as 1..4, not 'soon'"),
        ("--lag 1...4", "range such as 1..4"),
        ("--scale big", "a number or “unknown”"),
        ("--scale 1 --weights flow", "always unknown"),
        ("--chance 0", "above 0"),
        ("--chance nan", "finite"),
        ("--false-positive 0.5 --false-negative 0.5", "add up to less than 1"),
        ("--confidence 95", "at most 1"),
        ("--law normal", "Choose from"),
    ],
)
def test_a_contradiction_gets_one_plain_message(line, message):
    with pytest.raises(InputError, match=message):
        changes_of(line).applied_to()
