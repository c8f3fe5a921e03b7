"""Each benchmark on its first mesh, and the cheap ones on all. The slow tests run the rest."""

import pytest

from validation import benchmarks
from validation.benchmarks.common import Reference

ON_EVERY_MESH = ["NAFEMS LE1", "Pinched hemisphere", "Twisted beam"]
ON_EVERY_MESH += [b.name for b in benchmarks.benchmarks() if b.name.startswith("Manufactured")]


@pytest.mark.parametrize("benchmark", benchmarks.benchmarks(), ids=lambda benchmark: benchmark.name)
def test_benchmark(benchmark):
    for outcome in benchmark.run(quick=benchmark.name not in ON_EVERY_MESH):
        assert outcome.passed, outcome


@pytest.mark.slow
@pytest.mark.parametrize("benchmark", benchmarks.benchmarks(), ids=lambda benchmark: benchmark.name)
def test_benchmark_on_every_mesh(benchmark):
    for outcome in benchmark.run():
        assert outcome.passed, outcome


def test_verify_exits_with_1_on_a_miss(command, monkeypatch):
    status, printed, _ = command("verify", "--only", "shaft")
    assert status == 0
    assert "5.093" in printed
    missed = benchmarks.Benchmark("Missed", lambda mesh: [1.02], ("quad4",), (Reference("one", 1),))
    monkeypatch.setattr(benchmarks, "benchmarks", lambda: [missed])
    status, printed, _ = command("verify")
    assert status == 1
    assert "+2.00 %" in printed
