"""The `random` that a Python problem's `create` is given."""

MASK = (1 << 64) - 1


class RandomStream:
    """xoroshiro128+, which gives the same numbers as `random` gives to a JavaScript problem."""

    def __init__(self, seed: str) -> None:
        self._state = int(seed[:16], 16), int(seed[16:32], 16)
        self.is_used = False

    def _next(self) -> int:
        first, second = self._state
        mixed = first ^ second
        self._state = ((first << 24 | first >> 40) ^ mixed ^ mixed << 16) & MASK, (mixed << 37 | mixed >> 27) & MASK
        return first + second

    def random(self) -> float:
        self.is_used = True
        return self._next() % (1 << 26) / (1 << 26) + self._next() % (1 << 27) / (1 << 53)
