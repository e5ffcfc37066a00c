from thinwall.analyses.harmonic import resonance_notes as resonance_notes  # MOVED
from thinwall.errors import PastBucklingError as PastBucklingError  # MOVED
from thinwall.model import analyse as analyse  # MOVED
