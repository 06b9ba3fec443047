"""Fittings against the published tables, `fluids` and their limits."""

import fluids
import numpy as np
import pytest
from pytest import approx

from flowlib import InputError, Q, RangeWarning, fittings, friction

TABLE = {
    "gate valve": 0.13,
    "globe valve": 6.0,
    "angle valve": 3.0,
    "standard elbow": 0.74,
    "medium sweep elbow": 0.5,
    "long radius elbow": 0.25,
    "square elbow": 1.5,
    "tee as elbow": 1.5,
    "tee straight through": 0.5,
    "sharp entrance": 0.5,
    "rounded entrance": 0.05,
    "exit": fluids.fittings.exit_normal(),
}
BENDS = {
    "smooth": [
        [0.3, 0.2, 0.1, 0.1, 0.1],
        [0.5, 0.3, 0.2, 0.2, 0.1],
        [0.7, 0.3, 0.3, 0.2, 0.1],
        [0.9, 0.5, 0.4, 0.3, 0.2],
    ],
    "segmented": [
        [0.4, 0.2, 0.1, 0.1, 0.1],
        [0.6, 0.3, 0.2, 0.2, 0.1],
        [0.7, 0.4, 0.3, 0.2, 0.1],
        [1.1, 0.6, 0.4, 0.3, 0.2],
    ],
}
ANGLES = np.radians([30, 45, 60, 90])


def test_the_table_of_fittings():
    assert {name: fittings.loss_coefficient(name) for name in fittings.names()} == TABLE


@pytest.mark.parametrize("kind", BENDS)
def test_the_table_of_bends(kind):
    k = fittings.bend_coefficient(angle=ANGLES[:, None], radius_ratio=[0.5, 0.75, 1, 1.5, 2], kind=kind)
    assert k == approx(np.array(BENDS[kind]))


def test_the_tables_of_mitres_and_contractions():
    assert fittings.mitre_coefficient(ANGLES) == approx([0.4, 0.7, 1.0, 1.4])
    ratios = [0.1, 0.3, 0.5, 0.7, 0.9, 1]
    assert fittings.contraction_coefficient(ratios) == approx([0.36, 0.31, 0.22, 0.11, 0.02, 0])


def test_between_entries_the_tables_are_interpolated():
    between = fittings.bend_coefficient(angle=Q("75 deg"), radius_ratio=1.25)
    assert float(between) == approx((0.3 + 0.2 + 0.4 + 0.3) / 4)
    assert float(fittings.mitre_coefficient(Q("75 deg"))) == approx(1.2)
    assert fittings.contraction_coefficient(0.4) == approx(0.265)


@pytest.mark.parametrize(
    ("name", "hoopers"),
    [
        ("gate valve", "Valve, Gate, Full line size, Beta = 1"),
        ("globe valve", "Valve, Globe, Standard"),
        ("angle valve", "Valve, Globe, Angle or Y-type"),
        ("standard elbow", "Elbow, 90°, Standard (R/D = 1), Screwed"),
        ("long radius elbow", "Elbow, 90°, Long-radius (R/D = 1.5), All types"),
        ("square elbow", "Elbow, 90°, Mitered (R/D = 1.5), 1 weld (90° angle)"),
        ("tee as elbow", "Elbow, Used as, Standard, Screwed"),
        ("tee straight through", "Tee, Run, Screwed"),
    ],
)
def test_two_k_is_hoopers_in_creeping_flow_and_the_tables_in_turbulent(name, hoopers):
    creeping, turbulent = fittings.loss_coefficient(name, [0.01, 1e8])
    assert creeping == approx(fluids.fittings.Hooper2K(Di=2, Re=0.01, name=hoopers), rel=1e-3)
    assert turbulent == approx(TABLE[name], rel=1e-3)


@pytest.mark.parametrize("ratio", [0.05, 0.4, 0.9])
def test_enlargement_agrees_with_fluids(ratio):
    assert fittings.enlargement_coefficient(ratio) == approx(fluids.fittings.diffuser_sharp(ratio, 1))


def test_pressure_drop_agrees_with_fluids_in_any_units():
    drop = fittings.pressure_drop(k=2.5, density=Q("1.03 g/cm3"), velocity=Q("6 ft/s"))
    assert drop.m_as("Pa") == approx(fluids.dP_from_K(2.5, 1030, 6 * 0.3048))


def test_an_equivalent_length_of_pipe_loses_what_the_fitting_does():
    f = friction.fanning(1e5)
    length = fittings.equivalent_length(k=6, diameter=0.05, fanning=f)
    assert length == approx(fluids.L_from_K(6, 0.05, fd=4 * f))
    water = {"density": 1000, "viscosity": 1e-3}
    pipe = friction.pressure_drop(flow_rate=2 * np.pi * 0.025**2, diameter=0.05, length=length, **water)
    assert pipe == approx(fittings.pressure_drop(k=6, density=1000, velocity=2))


def test_beyond_a_table_it_warns_and_gives_the_last_entry():
    with pytest.warns(RangeWarning, match="ends at a radius"):
        assert fittings.bend_coefficient(angle=np.pi / 2, radius_ratio=5) == approx(0.2)
    with pytest.warns(RangeWarning, match="sharp entrance"):
        assert fittings.contraction_coefficient(0.02) == approx(0.36)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fittings.loss_coefficient("glob valve"), "globe valve"),
        (lambda: fittings.loss_coefficient("globe valve", reynolds=0), "reynolds"),
        (lambda: fittings.mitre_coefficient(45), "radians"),
        (lambda: fittings.bend_coefficient(angle=1, radius_ratio=0.2), "mitre_coefficient"),
        (lambda: fittings.bend_coefficient(angle=1, radius_ratio=1, kind="wavy"), "segmented"),
        (lambda: fittings.enlargement_coefficient(2), "diameter_ratio"),
        (lambda: fittings.pressure_drop(k=-1, density=1000, velocity=1), "k must"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(InputError, match=message):
        call()
