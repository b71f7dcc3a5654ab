from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

import uaa_core as uaa


def test_error_map_marks_what_it_cannot_compute():
    found = uaa.error_map([0.05, 5], [2, 5.1], order=3)
    assert found.error.mask.tolist() == [[True, False], [True, False]]
    assert "stopped improving" in found.refusals[0, 0]
    assert found.error[1, 1] == pytest.approx(
        uaa.solve(uaa.PoschlTeller(5.1**2 + 0.25), 5, order=3).envelope_error.max(), rel=0.01
    )
    assert "2 refused" in repr(found)
    with pytest.raises(uaa.InputError, match="order"):
        uaa.error_map([1], [1], order=9)


def check_executor(executor):
    k = np.geomspace(0.3, 12, 20)
    np.testing.assert_allclose(
        uaa.error_map(k[:4], [1, 3], executor=executor).error, uaa.error_map(k[:4], [1, 3]).error
    )
    shared = uaa.scatter(
        uaa.Formula("h*sech(y)^2", h=64.25), k[:-1], "numerical", executor=executor
    )
    np.testing.assert_allclose(
        shared.particle_number, (np.cosh(8 * np.pi) / np.sinh(np.pi * k[:-1])) ** 2, rtol=1e-8
    )
    with pytest.raises(uaa.InputError, match="order"):
        uaa.error_map([1], [1], order=9, executor=executor)


@pytest.mark.long
def test_process_pool():
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        check_executor(pool)


@pytest.mark.long
def test_dask_cluster():
    from distributed import Client, LocalCluster

    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**settings) as cluster, Client(cluster) as client:
        check_executor(client.get_executor())
