"""A pass in Python, which turns the doubling of a variable into a sum.

    write x * 2   =>   write x + x

    rungs check FILE --insert-after "booleans=python3 examples/python/double.py"

It reads a dump on its standard input, and prints one. rungs reads that back, runs it, and blames
this pass if the program has changed its behaviour.
"""

import re
import sys

# Only a whole right side is changed, since `y / x * 2` is not `y / x + x`. The position stays.
DOUBLING = re.compile(r"(\s*(?:write|result|[\w.]+ :=) )([\w.]+) \* 2(\s*(?:@\S+\s*)?)")


def translate(line: str) -> str:
    match = DOUBLING.fullmatch(line)
    if match is None:
        return line
    start, operand, position = match.groups()
    return f"{start}{operand} + {operand}{position}"


def main() -> None:
    # A dump is UTF-8, whatever the system's own encoding is.
    lines = sys.stdin.buffer.read().decode().split("\n")
    sys.stdout.buffer.write("\n".join(map(translate, lines)).encode())


if __name__ == "__main__":
    main()
