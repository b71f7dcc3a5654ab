"""Real servers of our own, on loopback."""

import json
import os
import shutil
import signal
import site
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
import redis
import yaml
from playwright.sync_api import expect

from benchmarks.serving import HEAVY, ROOT, UAA, WAITRESS, fetch, free_port, serve
from components import cli
from components.studies import work

from ..conftest import altered_server, running

pytestmark = pytest.mark.skipif(os.name == "nt", reason="gunicorn and signals need POSIX")

_NESTED = ("sin(" * 20 + f"y/{width}" + ")" * 20 for width in (2, 3, 4))
COSTLIEST = {key: HEAVY[key] for key in ("k", "order", "sweeps", "n")}
COSTLIEST |= {"f": "+".join(_NESTED), "ymin": "-45", "ymax": "45"}


def test_uaa_serve(tmp_path):
    with serve(UAA_WORKERS="3", HOME=str(tmp_path)) as server:
        master = psutil.Process(server.process.pid)
        assert {link.laddr.ip for link in master.net_connections()} == {"127.0.0.1"}
        busy = subprocess.run(
            [*UAA, "serve", "--port", str(server.port)],
            cwd=ROOT,
            capture_output=True,
            text=True,
        )
        assert (busy.returncode, busy.stderr.count("\n")) == (2, 1)
        assert "is in use" in busy.stderr
        assert len(master.children()) == 3

        with ThreadPoolExecutor() as pool:
            in_flight = pool.submit(server.ask, HEAVY)
            time.sleep(0.3)
            server.process.send_signal(signal.SIGTERM)
            assert in_flight.result()["figures"]
        assert server.process.wait(30) == 0
        assert "GET /healthz" in server.log
    assert not list(tmp_path.iterdir())


def test_the_command_asks_for_one_blas_thread(monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr("components.cli.commands.run", lambda _: os.environ["OMP_NUM_THREADS"])
    with pytest.raises(SystemExit, match=r"^1$"):
        cli.main()


@pytest.mark.parametrize(
    "command",
    [
        ["app.py"],
        ["-m", "gunicorn", "--no-control-socket", "app:server", "--bind", "127.0.0.1:PORT"],
        ["-c", WAITRESS],
    ],
    ids=["app.py", "gunicorn", "waitress, as on Windows"],
)
@pytest.mark.long
def test_other_ways_to_start(command):
    port = str(free_port())
    with serve(
        [sys.executable, *(word.replace("PORT", port) for word in command)], PORT=port
    ) as server:
        assert "0.137" in server.ask({})["verdict"]["sentence"]


@pytest.mark.long
def test_a_worker_killed_mid_request():
    with serve(UAA_WORKERS="1") as server, ThreadPoolExecutor() as pool:
        texts = HEAVY | {"zoom": ""}
        doomed = pool.submit(server.ask, texts)
        time.sleep(0.2)
        psutil.Process(server.process.pid).children()[0].kill()
        with pytest.raises(OSError, match=r".+"):
            doomed.result()
        again = server.ask(texts, done=9)
    with serve(UAA_WORKERS="1") as untouched:
        assert again == untouched.ask(texts, done=9)


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")
@pytest.mark.long
def test_the_costliest_requests_fit_in_memory():
    def peak_megabytes():
        status = Path(f"/proc/{worker.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) / 1000

    # A busy machine must not cut the solves short.
    with altered_server("work.MOST_SECONDS = 600") as server, ThreadPoolExecutor() as pool:
        (worker,) = psutil.Process(server.process.pid).children()
        cap = worker.memory_info().vms + 600 * 2**20
        worker.rlimit(psutil.RLIMIT_AS, (cap, cap))
        server.ask({})
        ordinary = peak_megabytes()
        pins = [HEAVY | {"k": f"99{n}"} for n in range(4)]
        formula = server.ask(COSTLIEST, done=99)
        assert peak_megabytes() > ordinary + 50
        one_for_each_slot = [
            pool.submit(server.ask, COSTLIEST | {"k": "999"}),
            pool.submit(server.ask, HEAVY, pins=pins, done=99),
        ]
        for answer in (formula, *(each.result() for each in one_for_each_slot)):
            assert "order 5 with 40 sweeps has |μ| within" in answer["verdict"]["sentence"]
            assert not answer["notices"]
        assert formula["tex"]["f"].count("sin") == 60
        assert formula["done"] == formula["total"]
        assert "varies too fast" in server.ask(COSTLIEST | {"f": "sin(1e9*y)"})["errors"]["f"]
        assert peak_megabytes() < 400


@pytest.mark.long
def test_the_costliest_request_stops_at_the_time_limit(ask, monkeypatch):
    monkeypatch.setattr(work, "MOST_SECONDS", 0.05)
    assert "one request may take" in ask(COSTLIEST)["errors"][""]


@pytest.mark.long
def test_the_current_directory_is_not_imported_from(tmp_path):
    for name in ("numbers", "dash", "gunicorn", "gunicorn.conf"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a file of the user')")
    # As for an installed script, -P keeps Python itself from looking there.
    command = [sys.executable, "-P", *UAA[1:], "serve"]
    with serve(command, cwd=tmp_path, PYTHONPATH=str(ROOT), UAA_WORKERS="1") as server:
        assert "0.137" in server.ask({})["verdict"]["sentence"]


@pytest.mark.long
def test_two_replicas_behind_a_proxy_share_redis(redis_server, visit, tmp_path):
    """With the very nginx configuration of compose.yaml."""
    compose = yaml.safe_load((ROOT / "compose.yaml").read_text())
    prefix = compose["services"]["app"]["environment"]["UAA_PATH_PREFIX"]
    settings = {"UAA_REDIS_URL": redis_server.url, "UAA_PATH_PREFIX": prefix, "UAA_WORKERS": "1"}
    with serve(**settings) as first, serve(**settings) as second:
        port = free_port()
        replicas = "".join(f"server {each.url.split('/')[2]};" for each in (first, second))
        site_config = compose["configs"]["proxy"]["content"].replace("$$", "$")
        site_config = site_config.replace("server app:8050 resolve;", replicas).replace(
            "listen 8080", f"listen 127.0.0.1:{port}"
        )
        site_config = "\n".join(line for line in site_config.splitlines() if "resolver" not in line)
        folders = "".join(
            f"{name}_temp_path {tmp_path};"
            for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        (tmp_path / "nginx.conf").write_text(
            f"daemon off; master_process off; pid {tmp_path}/pid; events {{}} "
            f"http {{ access_log off; {folders} {site_config} }}"
        )
        with running("nginx", "-e", "stderr", "-c", tmp_path / "nginx.conf", port=port):
            home = f"http://127.0.0.1:{port}{prefix}/"
            user = visit("?k=0.6&beta=4", url=home)
            user.page.click("#panel-errors .equation")
            expect(user.page.locator("#equation svg").first).to_be_visible()
            user.page.click("nav >> text=Bounce")
            user.shows(model="dressed")
            link = user.copied("Copy link")
            assert link.startswith(f"{home}bounce?v=1")
            assert json.loads(user.download("header .json"))["link"] == link
            expect(visit(link, url=home).verdict).to_have_text(user.verdict.text_content())
        assert all("Chrome" in each.log for each in (first, second))

        store = redis.from_url(redis_server.url)
        answer, entries = first.ask({"k": "8"}), store.dbsize()
        hits = store.info()["keyspace_hits"]
        assert second.ask({"k": "8"}) == answer
        assert (store.dbsize(), store.info()["keyspace_hits"]) == (
            entries,
            hits + 2,
        )  # the mode; T and R


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.long
def test_installed_outside_the_checkout(source, tmp_path):
    project, home = tmp_path / "project", tmp_path / "environment"
    shutil.copytree(
        ROOT, project, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__")
    )
    # It borrows this environment's libraries, so that nothing is downloaded.
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", home], check=True)
    (packages,) = home.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    pip = [home / "bin" / "python", "-m", "pip", "-q"]
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    if source == "wheel":
        subprocess.run([*pip, "wheel", *offline, "-w", tmp_path, project], check=True)
        (target,) = tmp_path.glob("*.whl")
    else:
        git = ["git", "-C", project, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "test"]):
            subprocess.run([*git, *step], check=True)
        target = f"git+{project.as_uri()}"
    subprocess.run([*pip, "install", "--ignore-installed", *offline, target], check=True)
    shutil.rmtree(project)

    assert {path.name for path in packages.glob("[a-z]*/") if "-info" not in path.name} == {
        "uaa_core",
        "uaa_dashboard",
    }
    with serve([home / "bin" / "uaa", "serve"], cwd=tmp_path, PYTHONPATH="") as server:
        for asset in (ROOT / "assets").iterdir():
            assert fetch(f"{server.url}assets/{asset.name}") == asset.read_bytes()
        assert "0.137" in server.ask({})["verdict"]["sentence"]
