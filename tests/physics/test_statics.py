"""Statics, and through it the rule that all physics functions share."""

import numpy as np
import pytest
from fluids.core import P_from_head, head_from_P

from flowlib import InputError, Q, statics


def test_against_fluids():
    assert statics.pressure_at_depth(depth=7, density=920) == pytest.approx(P_from_head(7, 920, g=9.81))
    assert statics.head(pressure=5e4, density=920) == pytest.approx(head_from_P(5e4, 920, g=9.81))


def test_gauge_and_absolute_are_inverses():
    assert statics.gauge_pressure(statics.absolute_pressure(-3e4, atmosphere=8e4), atmosphere=8e4) == -3e4
    with pytest.raises(InputError, match="deeper vacuum"):
        statics.absolute_pressure(Q("-2 bar"))


def test_a_manometer_liquid_must_be_the_heavier():
    with pytest.raises(InputError, match="liquid_density"):
        statics.manometer(reading=0.1, liquid_density=800, fluid_density=1000)


def test_quantities_come_out_only_if_one_went_in():
    plain = statics.pressure_at_depth(depth=2, density=1000)
    assert type(plain) is float
    assert statics.pressure_at_depth(depth=Q("200 cm"), density=1000) == Q(plain, "Pa")
    assert statics.pressure_at_depth(depth=[1, 2], density=1000).tolist() == [plain / 2, plain]
    assert statics.pressure_at_depth(depth=["1 m", "200 cm"], density=1000)[1] == Q(plain, "Pa")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"depth": Q("2 kg")}, "depth must be a length"),
        ({"depth": -1}, "depth must be zero or positive"),
        ({"density": 0}, "density must be positive"),
        ({"depth": [1, np.nan]}, "depth must be a finite number"),
        ({"depth": None}, "depth must be a length"),
        ({"depth": ...}, "depth must be a length"),
        ({"depth": "1,500 m"}, "depth: .*ambiguous"),
        ({"depth": [1, 2], "density": [1, 2, 3]}, "matching shapes"),
    ],
)
def test_bad_input_names_the_argument(arguments, message):
    with pytest.raises(InputError, match=message):
        statics.pressure_at_depth(**{"depth": 1, "density": 1000, **arguments})
