"""A sweep on a cluster of processes, which talk over the loopback interface."""

import pytest
from dask.distributed import Client, LocalCluster

import ostrowski

SYSTEM = "x^3 = 2, y^2 = x"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
    )
    with cluster, Client(cluster) as client:
        yield client


def test_the_results_of_a_sweep_come_back_whole(client):
    fields = ["Q", "R", "Q2", "Q3", "Q5", "Q31", ["Q7", "Q11"]]
    calls = [{"field": field, "closure": True, "threads": 1} for field in fields]
    results = client.gather([client.submit(ostrowski.solve, SYSTEM, **call) for call in calls])
    for call, result in zip(calls, results, strict=True):
        expected = ostrowski.solve(SYSTEM, **call)
        assert result == expected
        assert (str(result), result.render("json")) == (str(expected), expected.render("json"))


def test_a_refusal_comes_back_whole(client):
    with pytest.raises(ostrowski.Error) as refusal:
        client.submit(ostrowski.solve, "x*y = 1").result()
    assert (refusal.value.kind, refusal.value.dimension) == ("positive_dimension", 1)
