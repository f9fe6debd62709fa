"""Problems that are worth watching, by name."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Example:
    """What there is to see, and the problem as a batch line without its id."""

    name: str
    summary: str
    keys: dict[str, object]

    @property
    def line(self) -> dict[str, object]:
        return {"id": self.name, **self.keys}


_EXAMPLES = (
    Example(
        "tribonacci",
        "Tribonacci at 47: four integer zeros, and two rational ones",
        {"problem": "padic", "text": "Tribonacci", "prime": 47},
    ),
    Example(
        "prime-hunt",
        "order 11: half a minute's search for a split prime",
        {
            "problem": "padic",
            "coefficients": [5, -11, 10, 3, 3, 15, 6, 7, 14, 14, -16],
            "initial": [0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 1],
            "prime": "split",
        },
    ),
    Example(
        "crowd",
        "dozens of interpolants at work, each to 5,000 digits",
        {"problem": "padic", "text": "1 1 1 1; 3 1 4 1", "prime": 7, "digits": 5000},
    ),
    Example(
        "double-zeros",
        "order 63: the factoriser settles discs that refinement cannot",
        {
            "problem": "padic",
            "text": "(Tribonacci(n) + Fibonacci(n) + 3)^2 * (Pell(n) + 3)",
            "prime": 7,
        },
    ),
    Example(
        "many-primes",
        "no integer zero: several primes leave no room for one",
        {
            "problem": "integers",
            "coefficients": [10, -19, 532, -5267, 8970, -4225],
            "initial": [12, 49, 374, 6003, 21520, 150773],
        },
    ),
)
EXAMPLES = {example.name: example for example in _EXAMPLES}
