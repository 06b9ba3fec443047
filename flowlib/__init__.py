"""Fluid flow for food and chemical engineers."""
