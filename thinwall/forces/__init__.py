"""Loads and supports, as forces and conditions at material points."""
