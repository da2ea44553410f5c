"""Prints, as JSON, what the sandbox must show of this interpreter. It imports none of the user's packages.

Old versions of Python run it too, to be told that they are too old. So its annotations are comments.
"""

import glob
import json
import os
import site
import sys


def packages_in(folder):
    # type: (str) -> list[str]
    """What Python imports from a project's folder. Its other files, such as .git and .env, stay hidden."""
    def is_package(path):
        # type: (str) -> bool
        return os.path.exists(os.path.join(path, "__init__.py")) or os.path.basename(folder) == "src" and os.path.isdir(path)

    paths = glob.glob(os.path.join(glob.escape(folder), "*"))
    return [path for path in paths if is_package(path) or path.endswith((".py", ".so", ".egg-info"))]


def editables():
    # type: () -> list[str]
    installed = site.getsitepackages() + [site.getusersitepackages(), os.path.dirname(os.__file__)]
    found = []
    # A .pth file adds a project's folder to the path.
    for entry in sys.path[1:]:
        if not any((entry + os.sep).startswith(folder + os.sep) for folder in installed):
            found += packages_in(entry) if os.path.isdir(entry) else [entry]
    # Or it installs a finder with a table of packages: setuptools does, and so do Hatch and PDM.
    for name, module in list(sys.modules.items()):
        if name.startswith("__editable__"):
            found += [path + ending for path in getattr(module, "MAPPING", {}).values() for ending in ("", ".py")]
    for finder in sys.meta_path:
        for path in getattr(finder, "_redirections", {}).values():
            found.append(os.path.dirname(path) if os.path.basename(path) == "__init__.py" else path)
    return sorted(set(filter(os.path.exists, found)))


def has_numpy():
    # type: () -> bool
    import importlib.util

    return importlib.util.find_spec("numpy") is not None


is_recent = sys.version_info >= (3, 8)
print(json.dumps({
    "executable": sys.executable,
    "prefix": sys.prefix,
    "basePrefix": getattr(sys, "base_prefix", sys.prefix),
    "version": sys.version.split()[0],
    "isRecent": is_recent,
    "userBase": site.getuserbase(),
    "userSite": site.getusersitepackages() if site.ENABLE_USER_SITE else "",
    "editables": editables() if is_recent else [],
    "hasNumpy": is_recent and has_numpy(),
}))
