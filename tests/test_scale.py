"""Shards, and a Dask cluster on loopback."""

import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import distributed
import pytest
from support import EXAMPLE, NS, TREEBANK, content, document, edit, free_port, lacking, run, running

import graf2rdf
from graf2rdf.running import workers


def inodes(folder):
    return {
        path.relative_to(folder).as_posix(): path.stat().st_ino
        for path in folder.rglob("*")
        if path.is_file()
    }


@pytest.mark.parametrize("format", ["nq", "ttl.gz", "jsonld"])
def test_shards_hold_the_corpus(format, tmp_path):
    graf2rdf.convert(EXAMPLE, tmp_path / "out", to=format, shard=True, link=True, jobs=2)
    names = {
        f"{name}.{format}"
        for name in ("@links", "@resource", "spoken/quay", "written/ferry", "written/fleas")
    }
    assert set(inodes(tmp_path / "out")) == {*names, "graf2rdf-shards.json"}
    log = graf2rdf.convert(tmp_path / "out", tmp_path / "back", to="graf").log
    assert (content(tmp_path / "back"), log.cases) == (content(EXAMPLE), [])


def test_a_rerun_does_only_what_has_changed(example, tmp_path):
    def rerun(**options):
        return graf2rdf.convert(example, out, shard=True, **{"link": True, **options})

    out = tmp_path / "out"
    edit(example / "written/ferry-ne.xml", 'to="penn-n4"', 'to="gone"')
    first, before = rerun(), inodes(out)
    (out / "NOTES").write_text("mine")
    edit(example / "written/fleas-penn.xml", '"dog"', '"cat"')
    shutil.rmtree(example / "spoken")
    second = rerun()
    assert (second.documents, second.unchanged, second.log) == (2, 1, first.log)
    assert {name for name, inode in inodes(out).items() if before.get(name) == inode} == {
        "@resource.nq",
        "written/ferry.nq",
    }
    graf2rdf.convert(example, tmp_path / "fresh", shard=True, link=True)
    assert content(out) == content(tmp_path / "fresh") | {"NOTES": b"mine"}
    (out / "written/ferry.nq").write_text("damaged")
    assert rerun().unchanged == 1
    edit(example / "resource-header.xml", "*:tok", "*:s")
    assert [
        rerun(**options).unchanged
        for options in ({}, {}, {"link": False}, {"link": False, "offsets": "bytes"})
    ] == [0, 2, 0, 0]


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_interrupted_run_keeps_its_finished_shards(example, jobs, tmp_path):
    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    options = {"shard": True, "link": True, "jobs": jobs}
    with pytest.raises(KeyboardInterrupt):
        graf2rdf.convert(example, tmp_path / "new/out", progress=interrupt, **options)
    assert not (tmp_path / "new").exists()
    edit(example / "written/ferry-penn.xml", '"ferry"', '"boat"')
    resumed = graf2rdf.convert(example, tmp_path / "new/out", **options)
    fresh = graf2rdf.convert(example, tmp_path / "fresh", **options)
    assert 1 <= resumed.unchanged <= jobs
    assert (resumed.log, content(tmp_path / "new/out")) == (fresh.log, content(tmp_path / "fresh"))
    assert list(tmp_path.glob(".*")) == []


def test_a_changed_schema_is_a_changed_input(tmp_path):
    treebank = shutil.copytree(TREEBANK, tmp_path / "in")
    results = [graf2rdf.convert(treebank, tmp_path / "out", shard=True).unchanged for _ in range(2)]
    edit(treebank / "words_schema.xml", "in lines", "by line")
    assert [*results, graf2rdf.convert(treebank, tmp_path / "out", shard=True).unchanged] == [
        0,
        1,
        0,
    ]


def test_folders_that_are_not_ours_to_rewrite(tmp_path):
    (tmp_path / "mine.txt").write_text("mine")
    assert "--force" in run("convert", EXAMPLE, "-o", tmp_path, "--shard").stderr
    (tmp_path / "graf2rdf-shards.json").write_text('{"format": 2}')
    assert "newer-format" in run("convert", EXAMPLE, "-o", tmp_path, "--shard").stderr


def test_a_rerun_keeps_all_that_is_the_users(tmp_path):
    out = tmp_path / "out"
    graf2rdf.convert(EXAMPLE, out, shard=True)
    (out / "empty").mkdir()
    (out / "link").symlink_to(EXAMPLE)
    (out / "written/fleas.ttl").write_text("mine")
    graf2rdf.convert(EXAMPLE, out, shard=True, to="nt")
    assert ((out / "empty").is_dir(), (out / "link").readlink()) == (True, EXAMPLE)
    assert "not ours" in run("convert", EXAMPLE, "-o", out, "--shard", "--to", "ttl").stderr
    assert (out / "written/fleas.ttl").read_text() == "mine"


def test_half_a_copy_of_the_shards_is_noticed(tmp_path):
    graf2rdf.convert(EXAMPLE, tmp_path, shard=True)
    (tmp_path / "spoken/quay.nq").unlink()
    cut = tmp_path / "written/ferry.nq"
    cut.write_bytes(b"".join(cut.read_bytes().splitlines(keepends=True)[:400]))
    found = [c.file for c in graf2rdf.info(tmp_path).log.cases if c.code == "shard-differs"]
    assert found == ["spoken/quay.nq", "written/ferry.nq"]


@pytest.fixture(scope="module")
def many(tmp_path_factory):
    folder = tmp_path_factory.mktemp("many")
    nodes = "".join(f'<node xml:id="n{i}"/>' for i in range(8000))
    for number in range(24):
        document(folder, name=f"d{number}", x=f'<graph xmlns="{NS}">{nodes}<p/></graph>')
    return folder


def test_a_lost_local_worker_costs_a_retry(many, tmp_path):
    def kill_one(done, total):
        if done == 4:
            multiprocessing.active_children()[0].kill()

    result = graf2rdf.convert(many, tmp_path / "a", shard=True, jobs=2, progress=kill_one)
    graf2rdf.convert(many, tmp_path / "b", shard=True, jobs=1)
    assert (result.log.counts, content(tmp_path / "a")) == (
        {"worker-replaced": 1},
        content(tmp_path / "b"),
    )


@pytest.fixture
def cluster(tmp_path):
    """The address of a scheduler, and its two worker processes."""
    port, dask = free_port(), [sys.executable, "-m", "dask"]
    address, quiet = f"tcp://127.0.0.1:{port}", {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with (
        running([*dask, "scheduler", *local, "--port", str(port)], port, **quiet),
        ExitStack() as stack,
    ):
        started = []
        for _ in range(2):
            started.append(
                stack.enter_context(
                    subprocess.Popen(
                        [*dask, "worker", address, *local, "--nthreads", "1", "--no-nanny"], **quiet
                    )
                )
            )
            stack.callback(started[-1].kill)
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, started


def test_a_cluster_gives_the_same_bytes_and_findings(cluster, masc_sample, tmp_path):
    for name, scheduler in (("local", None), ("cluster", cluster[0])):
        graf2rdf.convert(masc_sample, tmp_path / name / "x.nq.gz", link=True, scheduler=scheduler)
        graf2rdf.convert(EXAMPLE, tmp_path / name / "shards", shard=True, scheduler=scheduler)
        graf2rdf.convert(
            tmp_path / name / "shards", tmp_path / name / "back", to="graf", scheduler=scheduler
        )
    assert content(tmp_path / "cluster") == content(tmp_path / "local")
    header = next(masc_sample.rglob("wsj_0169.hdr"))
    assert (
        graf2rdf.validate(header, scheduler=cluster[0]).findings
        == graf2rdf.validate(header).findings
        != []
    )


def test_a_cluster_that_loses_a_worker_half_way(cluster, many, tmp_path):
    address, started = cluster
    graf2rdf.convert(
        many,
        tmp_path / "a.nq",
        scheduler=address,
        progress=lambda done, total: done == total // 2 and started[0].kill(),
    )
    graf2rdf.convert(many, tmp_path / "b.nq", jobs=1)
    assert started[0].poll() == -signal.SIGKILL
    assert (tmp_path / "a.nq").read_bytes() == (tmp_path / "b.nq").read_bytes()


def test_a_scheduler_that_is_not_there(monkeypatch):
    monkeypatch.setattr(workers, "_SECONDS_TO_CONNECT", 0.3)
    result = run("validate", EXAMPLE, "--scheduler", f"tcp://127.0.0.1:{free_port()}")
    assert (result.exit_code, "no-cluster" in result.stderr) == (2, True)


def test_workers_under_another_account(cluster):
    def become_nobody():
        """In a worker. It first imports all that it will need, since the code may lie in root's home."""
        with tempfile.TemporaryDirectory() as folder:
            graf2rdf.convert(EXAMPLE, Path(folder, "shards"), shard=True, jobs=1)
            graf2rdf.convert(Path(folder, "shards"), Path(folder, "back"), to="graf", jobs=1)
        os.umask(0o077)
        os.setuid(65534)

    if os.geteuid():
        lacking("only root can start a worker under another account")
    with distributed.Client(cluster[0], set_as_default=False) as client:
        client.run(become_nobody)
    with tempfile.TemporaryDirectory() as name:
        (folder := Path(name)).chmod(0o755)
        shutil.copytree(EXAMPLE, folder / "in")
        for out, scheduler in ((folder / "local", None), (folder / "cluster", cluster[0])):
            graf2rdf.convert(folder / "in", out / "x.nq.gz", scheduler=scheduler)
            graf2rdf.convert(folder / "in", out / "shards", shard=True, scheduler=scheduler)
            graf2rdf.convert(out / "x.nq.gz", out / "back", to="graf", scheduler=scheduler)
        local, theirs = (
            {p.relative_to(out): (p.stat().st_uid, p.stat().st_mode) for p in out.rglob("*")}
            for out in (folder / "local", folder / "cluster")
        )
        assert (theirs, content(folder / "cluster")) == (local, content(folder / "local"))
