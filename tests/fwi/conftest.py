import importlib.util
import os

import pytest

EXTRA = all(importlib.util.find_spec(name) for name in ("torch", "deepwave"))
collect_ignore_glob = [] if EXTRA or os.environ.get("CI") else ["test_*.py"]


@pytest.fixture(autouse=True)
def one_thread():
    import torch

    torch.set_num_threads(1)
