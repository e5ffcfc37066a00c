"""The shipped cases, and the commented starter."""

from __future__ import annotations

from pathlib import Path

from thinwall.errors import InputError, unknown

_HERE = Path(__file__).parent
_PACKAGE = _HERE.parent


def shipped_cases() -> dict[str, Path]:
    """Their files by name, from the wheel or from the source tree."""
    folder = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent / "cases"
    return {path.stem: path for path in sorted(folder.rglob("*.yaml"))}


def write_case(name: str, template: str | None = None) -> Path:
    """Write ``name``.yaml: the shipped case ``template``, or that of this name, or the starter."""
    path = Path(name if name.lower().endswith((".yaml", ".yml")) else f"{name}.yaml")
    shipped = shipped_cases()
    if template is not None and template not in shipped:
        raise InputError(unknown("shipped case", template, shipped))
    text = shipped.get(template or path.stem, _HERE / "starter.yaml").read_text(encoding="utf-8")
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise InputError(f"{path} exists already; choose another name") from None
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    return path
