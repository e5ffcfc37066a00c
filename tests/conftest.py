import os

from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests run in parallel
os.environ["COLUMNS"] = "80"  # messages wrap alike in every terminal

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The longest test starts first, so that the other workers share the rest meanwhile."""
    items.sort(key=lambda item: "shipped_cases_pass" not in item.name)
