"""Runs bankwright from a checkout, whatever its folder is called."""

import importlib
import importlib.util
import sys
from pathlib import Path

if __name__ == "__main__":
    root = Path(__file__).resolve().parent
    sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != root]
    spec = importlib.util.spec_from_file_location("bankwright", root / "__init__.py")
    assert spec is not None
    assert spec.loader is not None
    sys.modules["bankwright"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)
    raise SystemExit(importlib.import_module("bankwright.app.cli").main())
