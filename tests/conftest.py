import os

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip
settings.load_profile("seeded")

# The tests already run side by side, and small matrices only lose by further threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
