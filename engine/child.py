"""How to start a process that loads this very copy of the package, installed or not, and none of the user's script."""

from __future__ import annotations

import pickle
import sys
from pathlib import Path

_START = """
import importlib, importlib.util, pickle, sys
sys.path[:], module, root = pickle.load(sys.stdin.buffer)
name = module.partition(".")[0]
spec = importlib.util.spec_from_file_location(name, root + "/__init__.py", submodule_search_locations=[root])
sys.modules[name] = importlib.util.module_from_spec(spec)
importlib.import_module(module).serve()
"""
COMMAND = (sys.executable, "-P", "-c", _START)
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}  # the matrices are small; threads only contend


def greeting(module: str) -> bytes:
    """What to write first to the child's standard input, so that it calls `serve()` of that module."""
    return pickle.dumps((sys.path, module, str(Path(__file__).resolve().parents[__name__.count(".") - 1])))
