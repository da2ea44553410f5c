"""Seeds every random generator that a solver may use, so that a run repeats."""

from __future__ import annotations

import importlib
import os
import random
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


class Seeds:
    """Which digits of `seed` go where must never change: old contests are run again with them."""

    def __init__(self, seed: str) -> None:
        self._seed = seed
        self.context_random = random.Random(int(seed[:32], 16)).random
        self.context_seed = int(seed[56:], 16) >> 1
        # Takes the place of the system's entropy, for generators that are made without a seed.
        self._entropy = random.Random(int(seed, 16))

    def before_loading(self) -> None:
        entropy, seed_generator = self._entropy, random.Random.seed

        def seed(generator: random.Random, a: Any = None, version: int = 2) -> None:
            seed_generator(generator, entropy.getrandbits(128) if a is None else a, version)

        random.Random.seed = seed
        random.seed = random.seed.__self__.seed
        random.seed(int(self._seed[32:], 16))
        # Each forked process gets a stream of its own.
        os.register_at_fork(after_in_parent=lambda: entropy.getrandbits(128), after_in_child=entropy.seed)
        if "numpy.random" in sys.modules:
            self._seed_numpy(sys.modules["numpy.random"])
        else:
            sys.meta_path.insert(0, self)

    def after_loading(self) -> None:
        if "numpy" in sys.modules:
            self._seed_numpy(importlib.import_module("numpy.random"))

    def _seed_numpy(self, module: ModuleType) -> None:
        module.seed(int(self._seed[32:40], 16))
        # default_rng(), RandomState() and every bit generator take their entropy from this one name.
        if hasattr(module, "SeedSequence"):
            sys.modules[module.SeedSequence.__module__].randbits = self._entropy.getrandbits

    def find_spec(self, name: str, path: Any, target: ModuleType | None = None) -> ModuleSpec | None:
        """As a finder of modules: seeds numpy.random at the moment when it is imported."""
        if name != "numpy.random":
            return None
        others = (finder for finder in sys.meta_path if finder is not self and hasattr(finder, "find_spec"))
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec is None:
            return None
        execute = spec.loader.exec_module

        def execute_and_seed(module: ModuleType) -> None:
            execute(module)
            self._seed_numpy(module)

        spec.loader.exec_module = execute_and_seed
        return spec
