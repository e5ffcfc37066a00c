"""The tables of a run, all made from the content of results.json."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from compare.case.checked import FIELDS, REFERENCE, unit_of

from .document import Row, Table, digits, percent, with_unit

Data = Mapping[str, Any]
_GOOD = (0.01, 0.02, 0.05, 0.1)
_MOST_ROWS = 11


def value_of(entry: Data, name: str) -> Any:
    values = entry.get("frequencies", entry.get("load_factors", []))
    rank = int(name.rpartition("_")[2])
    return values[rank - 1] if rank <= len(values) else None


def step_name(data: Data) -> str | None:
    return {"harmonic": "frequency", "nonlinear": "load_factor"}.get(data["analysis"])


def solution_name(entry: Data) -> str:
    return entry["analysis"].replace("static", "linear").replace("_", "-")


def probe_rows(data: Data) -> Iterator[Row]:
    shell, axis = data["models"].get(REFERENCE, {}), step_name(data)
    steps = data.get("driving_frequencies") or shell.get("path", {}).get("load_factors") or [None]

    def series(entry: Data, key: str, name: str) -> list[Any]:
        found = entry.get("path", entry).get(key, {}).get(name)
        return found if isinstance(found, list) else [*[None] * (len(steps) - 1), found]

    for name, probe in data["probes"].items():
        for label, entry in data["models"].items():
            columns = {
                "value": series(entry, "probes", name),
                "reference": series(shell, "probes", name),
                "error": series(entry, "errors", name),
                "uncertainty": series(shell, "uncertainty", name),
                "phase": series(entry, "phases", name),
                "scale": series(shell, "scales", name),
            }
            flags = {flag: name in shell.get(flag, ()) for flag in ("unconverged", "near_zero")}
            for index, step in enumerate(steps):
                row = {"probe": name, "model": label, "quantity": probe["quantity"], **flags}
                yield (
                    row
                    | {axis or "": step}
                    | {key: values[index] for key, values in columns.items()}
                )


def mode_rows(data: Data) -> Iterator[Row]:
    shell = data["models"].get(REFERENCE, {})
    for rank, (name, kind) in enumerate(
        zip(shell.get("uncertainty", ()), shell.get("kinds", ()), strict=False), 1
    ):
        for label, entry in data["models"].items():
            own = {"mode": rank, "value": value_of(entry, name)}
            pair = entry["pairs"].get(name, {}) if "pairs" in entry else own
            yield {
                "mode": rank,
                "kind": kind,
                "model": label,
                "model_mode": pair.get("mode"),
                "value": pair.get("value"),
                "reference": value_of(shell, name),
                "error": entry.get("errors", {}).get(name),
                "mac": pair.get("mac"),
                "uncertainty": shell["uncertainty"][name],
                "unconverged": name in shell["unconverged"],
            }


def field_rows(data: Data) -> Iterator[Row]:
    for label, entry in data["models"].items():
        for name, errors in entry.get("fields", entry.get("field_uncertainty", {})).items():
            scale = data["samples"]["scales"][FIELDS.index(name)]
            yield {"model": label, "field": name, **errors, "scale": scale}


def _cells(row: Row) -> list[str]:
    """Value, and error or uncertainty. Round-off beside the quantity's scale reads as zero."""
    value = row["value"]
    noise = value is not None and abs(value) < 1e-8 * (row.get("scale") or 0)
    text = digits(0 if noise else value)
    if row.get("phase") is not None and not noise:
        text += f" at {row['phase']:.0f}°"
    if row["model"] == REFERENCE:
        return [text, "UNCONVERGED" if row["unconverged"] else f"± {digits(row['uncertainty'], 2)}"]
    error = percent(row["error"]) + " ~" * bool(row.get("near_zero") and row["error"] is not None)
    return [text, f"({error})" if row["unconverged"] else error]


def _captions(shell: Data) -> str:
    parts = ["Error = (model − shell) / shell; ± is the shell's own estimated error."]
    if shell["near_zero"]:
        parts.append(
            "~ The shell's value is near zero, so the error is of the largest on the member."
        )
    for name, why in shell["unconverged_because"].items():
        parts.append(f"UNCONVERGED: {name} has no mesh-independent value, as {why}.")
    return " ".join(parts)


def _probe_table(data: Data) -> Iterator[Table]:
    shell, axis = data["models"][REFERENCE], step_name(data)
    rows = list(probe_rows(data))
    steps = list(dict.fromkeys(row[axis] for row in rows)) if axis else []
    shown = steps[-1:] if axis == "load_factor" else steps[:: -(-len(steps) // _MOST_ROWS) or 1]
    lines = []
    for name, probe in data["probes"].items():
        about = [name, with_unit(probe["quantity"], probe["unit"]), probe["where"]]
        for step in shown or [None]:
            heading = [digits(step)] if len(shown) > 1 else []
            for row in rows:
                if row["probe"] == name and row[axis or ""] == step:
                    left = about.pop(0) if about else ""
                    lines.append([left, *heading, row["model"], *_cells(row)])
                    heading = [""] * len(heading)
        if about:
            lines[-1][0] = ", ".join([lines[-1][0], *about])
    title = "Probes"
    if shell.get("failure"):
        title = f"NOT THE ANSWER: probes at the last converged load factor, {steps[-1]:.4g}"
    elif axis == "frequency" and len(shown) < len(steps):
        title += f" at {len(shown)} of the {len(steps)} frequencies (all are in probes.csv)"
    header = ["probe", *["frequency"] * (len(shown) > 1), "model", "value", "error"]
    caption = _captions(shell)
    if any(probe["where"].endswith("zones left out") for probe in data["probes"].values()):
        caption += (
            " An extreme stress leaves out the zones at supports, concentrated loads, steps and "
            "free ends, so a probe there can be larger."
        )
    yield Table("probes", title, header, lines, caption, len(header) - 2)


def _validity_table(data: Data) -> Iterator[Table]:
    """How far along the load path, or up the frequencies, each model stays within a tolerance."""
    axis = step_name(data) or ""
    worst: dict[str, dict[float, float]] = {}
    for row in probe_rows(data):
        if row["model"] != REFERENCE and not row["unconverged"]:
            errors = worst.setdefault(row["model"], {})
            error = float("inf") if row["error"] is None else abs(row["error"])
            errors[row[axis]] = max(errors.get(row[axis], 0.0), error)
    lines = []
    for label, errors in worst.items():
        if data["models"][label].get("analysis") and len(errors) > 1:
            steps, cells = list(errors), []
            for tolerance in _GOOD:
                good = next(
                    (i for i, step in enumerate(steps) if errors[step] > tolerance), len(steps)
                )
                cells.append(
                    "all" if good == len(steps) else digits(steps[good - 1], 4) if good else "none"
                )
            lines.append([label, solution_name(data["models"][label]), *cells])
    if lines:
        header = ["model", "solution", *(f"{100 * tolerance:g} %" for tolerance in _GOOD)]
        title = f"Good up to which {axis.replace('_', ' ')}"
        yield Table("validity", title, header, lines, "By the worst converged probe.", 2)


def _path_table(data: Data) -> Table:
    path, names = data["models"][REFERENCE]["path"], list(data["probes"])
    lines = [
        [digits(factor, 4), *(digits(path["probes"][name][index]) for name in names)]
        for index, factor in enumerate(path["load_factors"])
    ]
    return Table("path", "The shell's load path", ["load factor", *names], lines)


def _mode_table(data: Data) -> Table:
    lines, lacking = [], dict[str, list[str]]()
    for row in mode_rows(data):
        left = f"{row['mode']} {row['kind']}" if row["model"] == REFERENCE else ""
        if row["value"] is None:
            lacking.setdefault(row["model"], []).append(f"{row['mode']} ({row['kind']})")
            lines.append([left, row["model"], "none", "", "", ""])
        else:
            mac = "" if row["mac"] is None else f"{row['mac']:.3f}"
            lines.append([left, row["model"], *_cells(row), str(row["model_mode"]), mac])
    quantity = "frequency" if data["analysis"] == "modal" else "load_factor"
    value = with_unit(quantity.replace("_", " "), unit_of(quantity, data["units"]))
    caption = (
        f"Modes are paired by shape (MAC), not by rank. {_captions(data['models'][REFERENCE])}"
    )
    for label, modes in lacking.items():
        caption += f" {label} has nothing like the shell's mode {', '.join(modes)}."
    return Table(
        "modes", "Modes", ["shell mode", "model", value, "error", "rank", "MAC"], lines, caption, 2
    )


def _lowest_table(data: Data) -> Table:
    shell = data["models"][REFERENCE]
    spread = f"± {digits(shell['uncertainty']['load_factor_1'], 2)}"
    lines = [[REFERENCE, digits(shell["load_factors"][0]), spread, shell["kinds"][0]]]
    caption = "Whatever the shapes. A model that is higher than the shell is unsafe."
    if best := shell.get("automatic_lowest"):
        lines.append(["shell, automatic mesh", digits(best["value"]), "", best["kind"]])
        caption += " The errors are against the automatic mesh."
    for label, entry in data["models"].items():
        if lowest := entry.get("lowest"):
            value = "none" if lowest["value"] is None else digits(lowest["value"])
            lines.append([label, value, percent(lowest["error"]), "unsafe" * lowest["unsafe"]])
            if lowest["unsafe"] and entry.get("limits"):
                caption += f" Known limit of {label}: {'; '.join(entry['limits'])}."
    header = ["model", "load factor", "error", "remark"]
    return Table("lowest", "Lowest load factor", header, lines, caption)


def _first_mode_table(data: Data) -> Iterator[Table]:
    lines = []
    for label, entry in data["models"].items():
        if first := entry.get("first_mode"):
            partner = ["none", "", "", ""]
            if first["reference"]:
                partner = [digits(first["reference"]), f"± {digits(first['uncertainty'], 2)}"]
                partner += [percent(first["error"]), f"{first['mac']:.3f}"]
            lines.append([label, first["kind"], digits(first["value"]), *partner])
    if lines:
        header = ["model", "its first mode", "value", "shell", "uncertainty", "error", "MAC"]
        caption = "The shell's mode of the same shape, sought above those of the last table."
        yield Table(
            "first_modes", "First modes that the shell ranks higher", header, lines, caption, 2
        )


def _field_table(data: Data) -> Table:
    samples, cells = data["samples"], {(r["model"], r["field"]): r for r in field_rows(data)}
    lines = []
    for label in dict.fromkeys(label for label, _ in cells):
        for measure in ("rms", "max"):
            errors = (cells.get((label, name), {}).get(measure) for name in FIELDS)
            name = "shell ±" if label == REFERENCE else label
            lines.append(
                [
                    name * (measure == "rms"),
                    measure,
                    *(percent(e, False).removesuffix(" %") for e in errors),
                ]
            )
    lines.append(["100 % is", "", *(digits(scale, 3) for scale in samples["scales"])])
    surface = "mid-surface" if samples["surface"] == "mid" else f"{samples['surface']} face"
    caption = f"On the {surface}, along the folds and free edges and around sections"
    if len(frequencies := data.get("driving_frequencies", ())) > 1:
        caption += f", at the frequency {frequencies[-1]:g}"
    if (zone := samples["excluded"])["from"]:
        stations = ", ".join(f"{x:g}" for x in zone["from"])
        caption += (
            f". Left out: the zone within {zone['distance']:.4g} of supports, concentrated loads "
            f"and steps (x = {stations})"
        )
    if zone["free_ends"]:
        caption += ", and" if zone["from"] else ". Left out:"
        caption += f" the edge layer within {zone['layer']:.4g} of a free end"
    return Table(
        "fields", "Field errors, per cent", ["model", "", *FIELDS], lines, caption + ".", 2
    )


def _share_tables(data: Data) -> Iterator[Table]:
    for number, (label, entry) in enumerate(data["models"].items()):
        if shares := entry.get("shares"):
            rows = dict(enumerate(shares, 1)) if isinstance(shares, list) else {"": shares}
            names = list(next(share for share in rows.values() if share))
            lines = [[str(k), *(percent(s[n], False) for n in names)] for k, s in rows.items() if s]
            header = [
                "mode" if isinstance(shares, list) else "",
                *(n.replace("_", " ") for n in names),
            ]
            yield Table(f"energy_{number}", f"Strain energy of {label}", header, lines)


def _model_table(data: Data) -> Table:
    lines = []
    for label, entry in data["models"].items():
        about = ", ".join(f"{k} {v}" for k, v in entry.get("options", {}).items() if v is not None)
        if mesh := entry.get("mesh"):
            about = (
                f"{entry['theory']}, {mesh['along']} × {mesh['around']} cells of {mesh['element']}"
            )
        cost = [f"{entry['dofs']:,}", f"{entry['seconds']:.3f}"] if entry["dofs"] else ["", ""]
        lines.append([label, "FAILED" if entry.get("failure") else entry.get("file", about), *cost])
    extra = data["models"].get(REFERENCE, {}).get("estimate_seconds")
    caption = f"The shell's error estimate took {extra:.2f} s more." if extra else ""
    return Table(
        "models", "Models", ["model", "settings", "unknowns", "seconds"], lines, caption, 2
    )


def check_table(data: Data) -> Table:
    lines, reasons = [], []
    for check in data["checks"]:
        limit = (
            f"± {check['absolute']:g}" if check["absolute"] else f"{100 * check['tolerance']:g} %"
        )
        against = REFERENCE if check["source"] == REFERENCE else digits(check["against"], 8)
        status = check["status"] if check["passed"] else check["status"].upper()
        error = percent(check["error"], tolerance=check["tolerance"])
        lines.append([check["model"], check["probe"], against, error, limit, status])
        if not check["passed"]:
            reasons.append(f"{check['model']}, {check['probe']}: {check['reason']}.")
    header = ["model", "probe", "against", "error", "tolerance", "result"]
    return Table("checks", "Checks", header, lines, " ".join(reasons), 2)


def run_tables(data: Data) -> list[Table]:
    tables: list[Table] = []
    shell = data["models"].get(REFERENCE, {})
    if any("lowest" in entry for entry in data["models"].values()):
        tables.append(_lowest_table(data))
    if "kinds" in shell:
        tables += [_mode_table(data), *_first_mode_table(data)]
    if shell and data["probes"]:
        tables += [_path_table(data)] if "path" in shell else []
        tables += _probe_table(data)
        tables += _validity_table(data) if step_name(data) else []
    if "samples" in data:
        tables.append(_field_table(data))
    tables += [*_share_tables(data), _model_table(data)]
    return tables + [check_table(data)] * bool(data["checks"])
