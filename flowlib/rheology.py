"""Flow curves of foods that are not Newtonian (lesson 04).

One equation, Herschel and Bulkley's τ = τ₀ + Kγ̇ⁿ, holds all four models. With no yield stress it is the power
law; with n = 1 it is Bingham's, and K is the plastic viscosity; with both it is Newton's, and K is μ.
The unit of K, Pa·sⁿ, depends on n, so `consistency` is always a plain number in that unit.
"""

from typing import Annotated, Any, NamedTuple

from flowlib import _data
from flowlib._physics import Positive, ShearRate, Spec, Stress, Viscosity, physics, require
from flowlib.units import Q

__all__ = ["FlowCurve", "apparent_viscosity", "food", "shear_stress"]

_Consistency = Annotated[Any, Spec("", "a plain number, K in Pa·sⁿ")]


class FlowCurve(NamedTuple):
    """The three constants of τ = τ₀ + Kγ̇ⁿ."""

    consistency: _Consistency
    flow_index: Positive
    yield_stress: Stress


@physics
def shear_stress(
    shear_rate: ShearRate, *, consistency: _Consistency, flow_index: Positive = 1, yield_stress: Stress = 0
) -> Stress:
    """The stress that keeps a food shearing at a steady rate, τ = τ₀ + Kγ̇ⁿ.

    >>> shear_stress(100, consistency=2, flow_index=0.5, yield_stress=10)
    30.0
    """
    return yield_stress + consistency * shear_rate**flow_index


@physics
def apparent_viscosity(
    shear_rate: ShearRate, *, consistency: _Consistency, flow_index: Positive = 1, yield_stress: Stress = 0
) -> Viscosity:
    """Stress over shear rate, μₐ = τ₀/γ̇ + Kγ̇ⁿ⁻¹.

    >>> apparent_viscosity(100, consistency=2, flow_index=0.5)
    0.2
    """
    require(shear_rate > 0, "shear_rate must be above zero: a food at rest has no apparent viscosity.")
    return yield_stress / shear_rate + consistency * shear_rate ** (flow_index - 1)


def food(name: str) -> FlowCurve:
    """A typical flow curve, for teaching, at shear rates of about 1 to 300 s⁻¹. Real products vary widely.

    >>> food("ketchup")
    FlowCurve(consistency=6.0, flow_index=0.4, yield_stress=15 Pa)
    """
    row = _data.look_up({row["food"]: row for row in _data.table("flow_curves")}, name, "food")
    return FlowCurve(float(row["consistency"]), float(row["flow_index"]), Q(float(row["yield_stress"]), "Pa"))
