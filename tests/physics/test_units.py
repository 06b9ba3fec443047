"""Quantities as people type them."""

import subprocess
import sys

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flowlib import InputError, Q


@pytest.mark.parametrize(
    ("typed", "value", "unit"),
    [
        ("1,5 kPa", 1500, "pascal"),
        ("0,500 m", 0.5, "meter"),
        ("1.234,5 kg", 1234.5, "kilogram"),
        ("1,234.5 kg", 1234.5, "kilogram"),
        ("1,234,567 Pa", 1234567, "pascal"),
        ("10 000 kg/h", 10, "tonne/hour"),
        ("13\N{NARROW NO-BREAK SPACE}600\N{NO-BREAK SPACE}kg/m³", 13600, "kilogram/meter**3"),
        ("2.1 cp", 0.0021, "pascal*second"),
        ("2.1 CP", 0.0021, "pascal*second"),
        ("2 Pas", 2, "pascal*second"),
        ("2 mPas", 0.002, "pascal*second"),
        ("2 mPa.s", 0.002, "pascal*second"),
        ("2 Pa-s", 2, "pascal*second"),
        ("2 kg/m s", 2, "pascal*second"),
        ("2 Ns/m2", 2, "pascal*second"),
        ("20 C", 293.15, "kelvin"),
        ("20 °C", 293.15, "kelvin"),
        ("20ºC", 293.15, "kelvin"),
        ("20 deg C", 293.15, "kelvin"),
        ("68 F", 293.15, "kelvin"),
        ("−5 °C", 268.15, "kelvin"),
        ("3 m3/h", 50, "liter/minute"),
        ("9 kg/m3", 9, "gram/liter"),
        ("5 m s-1", 5, "meter/second"),
        ("5 m s⁻¹", 5, "meter/second"),
        ("5 m per sec", 5, "meter/second"),
        ("7 /s", 7, "hertz"),
        ("88 KPa", 88e3, "pascal"),
        ("88kpa", 88e3, "pascal"),
        ("3 pa", 3, "pascal"),
        ("1 mPa", 1e-3, "pascal"),
        ("1 MPa", 1e6, "pascal"),
        ("13 h.p.", 9694.098, "watt"),
        ("1.2 x 10^3 Pa", 1200, "pascal"),
        ("1.2×10⁻³ Pa·s", 0.0012, "pascal*second"),
        ("1.2*10**3 Pa", 1200, "pascal"),
        ("10^5 Pa", 1, "bar"),
        ("1/8 ft", 1.5, "inch"),
        ("2 cm of water", 196.133, "pascal"),
        ("760 mm Hg", 101325, "pascal"),
        ("10 psia", 10, "psi"),
        ("3.5 %", 0.035, "dimensionless"),
        ("60°", 1.0471976, "radian"),
    ],
)
def test_typed_forms(typed, value, unit):
    assert Q(typed).m_as(unit) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1,500 Pa", "ambiguous"),
        ("1 mpa", "letter case"),
        ("1 mw", "letter case"),
        ("1 kg/m*s", "brackets"),
        ("2 tons", "ambiguous"),
        *((f"10 {unit}", "gauge") for unit in ("psig", "barg", "kPa(g)", "bar gauge")),
        ("kPa", "start with a number"),
        ("1.2.3 m", "as a number"),
        ("3 furlongz", "not a unit"),
        ("1 m**9**9**9", "Cannot read"),
        ("1 kg/(m s", "Cannot read"),
        (None, "needs a number"),
    ],
)
def test_refusals_name_the_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        Q(typed)


def test_other_ways_in():
    assert Q(2.1, "cp") == Q("2.1 cP") == Q("2,1", "cP")
    assert Q("3 m3/h").to("m3 h-1").magnitude == 3
    assert list(Q(["1 m", Q("50 cm")]).magnitude) == [1, 0.5]
    assert Q(pint.Quantity(2, "inch")) + Q("1 in") == Q("3 in")


def test_printing():
    assert [str(Q(text)) for text in ("88050.4 Pa", "0.00123456 kg/m s", "2.5e7 1/s", "3 l")] == [
        "88050 Pa",
        "0.001235 kg/(m·s)",
        "2.5×10⁷ s⁻¹",
        "3 L",
    ]
    assert f"{Q('2.345 kPa'):.1f}" == "2.3 kPa"


@settings(max_examples=100, deadline=None)
@given(
    st.floats(1e-12, 1e12), st.sampled_from(["kPa", "kg/m s", "m3/h", "1/s", "°C", "cmH2O", "%", "deg", "µm"])
)
def test_what_is_printed_can_be_typed_back(value, unit):
    assert Q(str(Q(value, unit))).m_as(unit) == pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize("text", ["0C0", "2 s04", "2 m^0.0", "1 kdegC"])
def test_what_would_trip_pint_is_plainly_refused(text):
    with pytest.raises(InputError, match="Cannot read"):
        Q(text)


@settings(max_examples=300, deadline=None)
@given(st.text("0123456789,. -+/*^()eExmkPasC°%", max_size=12))
def test_any_text_is_read_or_plainly_refused(text):
    try:
        quantity = Q(text)
    except InputError as error:
        assert len(str(error)) > 20
    else:
        assert isinstance(quantity.magnitude, float)


def test_physics_loads_nothing_heavy():
    script = (
        "import flowlib, sys\n"
        "for name in set(flowlib._topics()) - {'cli', 'exercises', 'figures', 'teaching'}: getattr(flowlib, name)\n"
        "print(*sorted({'matplotlib', 'ipywidgets', 'sympy', 'nbgrader', 'CoolProp'} & set(sys.modules)), 'end')"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "end\n"
