"""Holds the public API of `rungs` against what each release promised.

    python3 .ci/api                fails if a promise in tests/released/*/api.txt is broken
    python3 .ci/api record 0.1.2   writes today's API to tests/released/0.1.2/api.txt

cargo-semver-checks cannot do this: it does not follow re-exports into other crates.
"""

import sys
from pathlib import Path

from crates import Crates
from promises import broken, promises

ROOT = Path(__file__).resolve().parents[2]
RELEASED = ROOT / "tests" / "released"


def check() -> int:
    crates, files = Crates.of(ROOT), sorted(RELEASED.glob("*/api.txt"))
    breaks = [
        f"{file.parent.name} promised {complaint}"
        for file in files
        for complaint in broken(file.read_text(encoding="utf-8").splitlines(), crates)
    ]
    print("\n".join(breaks) or f"the API of each release stands: {len(files)} checked")
    return 1 if breaks or not files else 0


def record(version: str) -> int:
    file = RELEASED / version / "api.txt"
    if file.exists():
        sys.exit(f"{version} is recorded already, and a record is never changed")
    lines = sorted(promises(Crates.of(ROOT)))
    file.parent.mkdir(exist_ok=True)
    file.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return 0


match sys.argv[1:]:
    case []:
        sys.exit(check())
    case ["record", version]:
        sys.exit(record(version))
    case _:
        sys.exit(__doc__)
