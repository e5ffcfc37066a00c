"""Vlasov's beam with exact, frequency-dependent shape functions (Hjaji and Mohareb 2013).

Lowest first: ``bar`` solves one field of one element, ``member`` joins the elements,
``frequencies`` and ``states`` solve the member, and ``model`` has the options.
"""

from .model import VlasovExact

__all__ = ["VlasovExact"]
