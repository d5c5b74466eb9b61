"""Scores of estimates against logs."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rockcube.quantities import Array


def score_curve(
    log: Array, estimate: Array, background: Array, band: tuple[Array, Array] | None = None
) -> dict[str, float]:
    """Relative error ‖estimate − log‖ / ‖log‖ and correlation, and the background's; {} if no overlap."""
    known = np.isfinite(log + estimate + background)
    if known.sum() < 3:
        return {}
    log = log[known]
    scores = {"samples": len(log)}
    for prefix, values in (("", estimate[known]), ("background_", background[known])):
        scores[f"{prefix}error"] = float(
            np.linalg.norm(values - log) / max(np.linalg.norm(log), 1e-12)
        )
        varies = min(np.ptp(log), np.ptp(values)) > 1e-6
        scores[f"{prefix}correlation"] = float(np.corrcoef(log, values)[0, 1]) if varies else np.nan
    if band:
        scores["coverage"] = float(
            np.mean((band[0][known] - 1e-6 <= log) & (log <= band[1][known] + 1e-6))
        )
    return scores


def rank_methods(summary: Mapping[str, Any]) -> dict[str, Any]:
    """For each property, the methods from best to worst, on the fairest evidence that they all have.

    That is the blind wells, or else wells left out in turn, or else the training wells.
    """
    scores = summary["scores"]
    blind = {name for name, tie in summary["ties"].items() if tie["blind"]}
    at_blind = {
        m: {w: s for w, s in wells.items() if w in blind and s} for m, wells in scores.items()
    }
    held_out = summary.get("held_out", {})
    if any(at_blind.values()):
        evidence, table = "blind wells", at_blind
    elif all(method in held_out for method in scores):
        evidence, table = "wells left out in turn", {method: held_out[method] for method in scores}
    else:
        evidence, table = "training wells", scores
    properties: dict[str, list[dict[str, Any]]] = {}
    for method, wells in table.items():
        for name in dict.fromkeys(name for well in wells.values() for name in well):
            if rows := [well[name] for well in wells.values() if well.get(name)]:
                properties.setdefault(name, []).append({"method": method, **_average(rows)})
    ranked = {name: sorted(rows, key=lambda row: row["error"]) for name, rows in properties.items()}
    return {"evidence": evidence, "blind": evidence != "training wells", "properties": ranked}


def _average(rows: list[dict[str, float]]) -> dict[str, float | None]:
    """Each score over several wells, weighted by their samples."""
    averages: dict[str, float | None] = {}
    for key in [key for key in rows[0] if key != "samples"]:
        pairs = [(row[key], row["samples"]) for row in rows if row.get(key) is not None]
        averages[key] = sum(v * n for v, n in pairs) / sum(n for _, n in pairs) if pairs else None
    return averages
