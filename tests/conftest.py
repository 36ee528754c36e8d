import gc

import pytest
from hypothesis import HealthCheck, settings

gc.set_threshold(200_000)  # as the command line does, and for the same reason
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def results_folder(tmp_path_factory):
    """No server of a test keeps its class's results in the real home folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REPLATE_RESULTS", str(tmp_path_factory.mktemp("results")))
        yield
