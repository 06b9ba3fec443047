"""The Reynolds number and the flow regime (lesson 05)."""

import numpy as np

from flowlib._physics import Density, Length, NonNegative, Speed, Viscosity, physics

__all__ = ["LAMINAR_LIMIT", "TURBULENT_LIMIT", "regime", "reynolds_number"]

LAMINAR_LIMIT = 2100.0
TURBULENT_LIMIT = 4000.0


@physics
def reynolds_number(
    *, velocity: Speed, diameter: Length, density: Density, viscosity: Viscosity
) -> NonNegative:
    """Inertia over viscous force, Re = ρvD/μ, with the mean velocity and the bore (or hydraulic diameter).

    >>> round(reynolds_number(velocity=1, diameter=0.05, density=1000, viscosity=0.001))
    50000
    """
    return density * velocity * diameter / viscosity


@physics
def regime(reynolds: NonNegative) -> str | np.ndarray:
    """Name the flow in a pipe: laminar below 2100, turbulent from 4000, transitional between.

    >>> regime(3000)
    'transitional'
    """
    return np.select(
        [reynolds < LAMINAR_LIMIT, reynolds < TURBULENT_LIMIT], ["laminar", "transitional"], "turbulent"
    )
