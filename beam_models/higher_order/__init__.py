"""A beam whose section functions come from the section itself, and converge to the shell.

From the lowest layer up:

numbering, strips          the section as Mindlin strips: the space that the functions lie in
strip_forces, _prestress   the elastic, inertial and geometric forces on the strips
trial_loads, waves         loads on an endless member, and the search for what functions miss
section_functions          the functions that are chosen before solving
shares                     the strain energy by family
theory                     the functions as a theory on line elements
checked_states, waves_along, residuals
                           the error of a solution, from the forces that it leaves unbalanced
rounds                     solving again with more functions
model                      the options, and what the model declares
"""

from .model import HigherOrder

__all__ = ["HigherOrder"]
