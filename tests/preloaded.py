"""What `tests.forked` imports once, ahead of every command."""

import gc
import os
import pkgutil
from importlib import import_module

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import learner

_LEFT_OUT = (
    "learner.cluster",
    "learner.cli.cluster",
    "learner.testing",
    "learner.corpus.containers",
)
for package in (learner, import_module("learner.plugins")):
    folder = list(package.__path__)[:1]
    for module in pkgutil.walk_packages(folder, f"{package.__name__}."):
        if not module.name.startswith(_LEFT_OUT):
            import_module(module.name)
for name in ("tests.forked", "pydantic.type_adapter", "scipy.sparse"):
    import_module(name)
gc.freeze()
