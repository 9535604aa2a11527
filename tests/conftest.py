import pytest

from tests.support import ROOT


@pytest.fixture(scope="session")
def shared_models():
    """The folder of real IFC models, which is kept beside the project and not in it."""
    folder = ROOT.parent / "shared" / "models"
    if not folder.is_dir():
        pytest.skip("the real IFC models are not in ../shared/models")
    return folder


@pytest.fixture(scope="session")
def samples():
    return ROOT / "samples"
