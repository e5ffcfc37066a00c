from .formats.terminal import as_text as as_text  # MOVED: this whole file
from .formats.terminal import table_text as table_text
from .formats.terminal import wrapped as wrapped
