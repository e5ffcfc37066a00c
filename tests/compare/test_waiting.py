"""A caller who waits is told of each stage, and beforehand of a mesh that will take long."""

import re

from pytest import approx

from compare import run
from compare.solve.notice import Notice
from tests.cases import channel, plate


def test_each_stage_is_told_under_its_mesh_or_model():
    loads = [{"x": "L", "at": "centroid", "force": [-1, 0, 0]}]
    messages = []
    case = plate(analysis={"type": "buckling", "modes": 2}, loads=loads, probes={})
    run(case | {"models": ["vlasov"]}, progress=messages.append)
    for stage in ("meshing", "factorising", "stress stiffness", "finding mode 1 of 2, step 1"):
        assert any(re.fullmatch(rf"shell, [\d,]+ unknowns: {stage}", one) for one in messages)
    assert "vlasov: factorising" in messages
    assert not any(isinstance(message, Notice) for message in messages)


def test_a_long_refinement_is_announced_with_the_answer_so_far(monkeypatch):
    """The answer must be the one that a run gives if it stops there, as the notice advises."""
    monkeypatch.setattr("compare.solve.forecast.LONG_WAIT", 0)
    messages = []
    run(channel(models=[], reference={"accuracy": 5e-5}), progress=messages.append)
    first, _, third, *_ = (message for message in messages if isinstance(message, Notice))
    assert "one mesh cannot tell" in first and "±" not in first

    unknowns = re.search(r"has ([\d,]+) unknowns", third)[1]
    assert messages[messages.index(third) + 1] == f"shell, {unknowns} unknowns"
    budget = int(re.search(r"budget of (\d+)", third)[1])
    value, spread = map(float, re.search(r"tip = (\S+) ± (\S+)\.", third).groups())
    stopped = run(channel(models=[], reference={"accuracy": 5e-5, "budget": budget}))
    shell = stopped.data["models"]["shell"]
    assert value == approx(shell["probes"]["tip"], rel=1e-4)
    assert spread == approx(shell["uncertainty"]["tip"], rel=0.05)
