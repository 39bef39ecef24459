"""Runs the library's functions, and copies from its documents."""

from __future__ import annotations

import shutil
import tempfile
from functools import lru_cache
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any, Mapping

import FreeCAD

from .classes import Base, Value

PACKAGE = Path(__file__).parent


def build(base: Base, params: Mapping[str, Value], document: Any) -> Any:
    """Add a part and return its object. If that fails, the document is left as it was."""
    before, active = {item.Name for item in document.Objects}, FreeCAD.ActiveDocument
    # Some functions draw in the active document, whichever one they are given.
    FreeCAD.setActiveDocument(document.Name)
    try:
        if base["properties"] is None:
            getattr(_module(base["file"]), base["name"])(dict(params), document)
            made = next((item for item in reversed(document.Objects) if item.Name not in before), None)
        else:
            made = _copy(base, params, document)
        document.recompute()
    except Exception:
        for name in [item.Name for item in document.Objects if item.Name not in before]:
            document.removeObject(name)
        raise
    finally:
        FreeCAD.setActiveDocument((active or document).Name)
    return made


@lru_cache(maxsize=None)
def _module(file: str) -> ModuleType:
    # By its path, because the name of a collection or a file need not be one that Python can import.
    module = ModuleType(".".join([__package__, *Path(file).with_suffix("").parts]))
    module.__file__, module.__package__ = str(PACKAGE / file), ".".join([__package__, *Path(file).parent.parts])
    SourceFileLoader(module.__name__, module.__file__).exec_module(module)
    return module


def _copy(base: Base, params: Mapping[str, Value], document: Any) -> Any:
    def named(name: str) -> Any:
        item = source.getObject(name) or next(iter(source.getObjectsByLabel(name)), None)
        if item is None:
            raise ValueError(f"{base['file']} has no object {name!r}")
        return item

    # From a copy, in case the user has the library's own document open.
    with tempfile.TemporaryDirectory() as folder:
        source = FreeCAD.openDocument(shutil.copyfile(PACKAGE / base["file"], f"{folder}/BOLTS_base.FCStd"), True)
        try:
            part = named(base["name"])
            settings = [(named(name), key, parameter) for name, key, parameter in base["properties"] or []]
            for item, key, parameter in settings:
                value = params.get(parameter, params["name"] if parameter == "standard" else None)
                if value is None:
                    raise ValueError(f"the library leaves {parameter} undefined for this size")
                setattr(item, key, value)
            source.recompute()
            return document.copyObject(part, True)
        finally:
            FreeCAD.closeDocument(source.Name)
