"""The command line."""

from .process import prepare

__all__ = ["main"]


def main() -> None:
    prepare()
    from .options import app  # from here on Ctrl-C is quiet, and loading is quicker

    app(prog_name="python -m compare")
