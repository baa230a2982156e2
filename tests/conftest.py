import os
import shutil
import tarfile
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from support import EXAMPLE, SHARED, STANDARD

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
        reason = f"the real corpora are not at {archive.parent}; GRAF2RDF_SHARED names their place"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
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
