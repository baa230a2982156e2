import http.server
import shutil
import signal
import tarfile
import tempfile
import threading
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import sync_playwright
from support import EXAMPLE, SHARED, STANDARD, lacking, program

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def unpacked(name):
    """An archive of real data, unpacked once outside the checkout."""
    archive = SHARED / "data" / f"{name}.tar.xz"
    if not archive.is_file():
        lacking(f"the real corpora are not at {archive.parent}; GRAF2RDF_SHARED names their place")
    home = Path(tempfile.gettempdir(), f"graf2rdf-test-data-{name}-{archive.stat().st_size}")
    if not home.is_dir():
        draft = Path(tempfile.mkdtemp(prefix=home.name))
        with tarfile.open(archive) as content:
            content.extraction_filter = getattr(tarfile, "data_filter", None)
            content.extractall(draft)
        try:
            draft.rename(home)
        except OSError:  # another test process was quicker
            shutil.rmtree(draft)
    return home / name


@pytest.fixture(scope="session")
def real():
    return unpacked("graf")


@pytest.fixture(scope="session")
def vocab():
    return unpacked("vocab")


@pytest.fixture(scope="session")
def pml():
    return unpacked("pml")


@pytest.fixture(scope="session")
def masc():
    return unpacked("masc-3.0.0")


@pytest.fixture(scope="session")
def masc_sample(masc, tmp_path_factory):
    """The resource header, the smaller documents of every 12, and those with known defects."""
    sample = tmp_path_factory.mktemp("masc")
    headers = sorted(masc.rglob("*.hdr"))
    small = [h for h in headers[::12] if h.with_suffix(".txt").stat().st_size < 5000]
    for header in small + [h for h in headers if h.stem in ("wsj_0169", "Laptop_Bags")]:
        folder = sample / header.parent.relative_to(masc)
        folder.mkdir(parents=True, exist_ok=True)
        for file in header.parent.iterdir():
            if header.stem in (file.stem, file.stem.rpartition("-")[0]):
                shutil.copy(file, folder)
    shutil.copy(masc / "MASC_3.0.0-resource-header.xml", sample)
    return sample


@pytest.fixture
def example(tmp_path):
    """A copy of the example corpus, to change."""
    return Path(shutil.copytree(EXAMPLE, tmp_path / "corpus"))


@pytest.fixture
def standard(tmp_path):
    return Path(shutil.copytree(STANDARD, tmp_path / "standard"))


@pytest.fixture
def server():
    """A server on loopback that notes every request."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            listener.asked.append(self.path)
            self.send_error(404)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as listener:
        listener.asked, listener.url = [], f"http://127.0.0.1:{listener.server_port}/x"
        threading.Thread(target=listener.serve_forever, args=(0.01,)).start()
        yield listener
        listener.shutdown()


@pytest.fixture(scope="module")
def browser():
    flags = [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
    ]
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=flags)


@pytest.fixture
def page(browser):
    """Any script error, dialog or request beyond this machine fails the test."""
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on(
        "request",
        lambda r: r.url.startswith(("http://127.0.0.1:", "file:")) or faults.append(r.url),
    )
    yield page
    page.close()
    assert faults == []


@pytest.fixture(scope="session", autouse=True)
def _interruptible():
    """A shell starts background jobs deaf to Ctrl-C, and commands under test would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
