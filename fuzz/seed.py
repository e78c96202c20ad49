"""Fills fuzz/corpus with a folder of seeds and a dictionary for each reader.

Usage: python3 fuzz/seed.py RUNGS, where RUNGS is the built command.
"""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT / "fuzz" / "corpus"
LANGUAGES = {".tny": "tiny", ".epl": "epl", ".488": "csc488", ".imp": "imp", ".sum": "sum", ".pl0": "pl0"}
MACHINES = ["tm", "am", "pm", "acc", "um"]
LARGEST_SEED = 4096
EDGES = ["0", "-1", "32767", "32768", "1048576", "2147483647", "-2147483648", "4294967296"]
EDGES += ["9223372036854775807", "-9223372036854775808", "18446744073709551615", "\ufeff", "\u00a0", "é"]
NOTES = ["rungs: memory ", "rungs: in/out ", "rungs: output bytes", "rungs: trap stack", "rungs: unsigned"]
CASE = b"1\n2\n\fdivide\n\ftm am um\n\ftm 40\n\fam 9\n\f0: HALT 0,0,0\n\f1\n2\n"


def build(rungs: str, program: Path, *flags: str) -> bytes:
    return subprocess.run([rungs, "build", program.name, *flags], cwd=program.parent, capture_output=True).stdout


def every_dump(rungs: str, program: Path, *flags: str) -> list[bytes]:
    dumps = build(rungs, program, "--dump-after=all", *flags).split(b"rungs-ir")[1:]
    return [b"rungs-ir" + re.sub(rb" +@", b" @", dump) for dump in dumps]


def save(reader: str, seeds: list[bytes]) -> None:
    """Of a long seed it keeps the first lines, which on most machines are a program too."""
    (CORPUS / reader).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        end = LARGEST_SEED if reader == "um" or len(seed) <= LARGEST_SEED else seed.rfind(b"\n", 0, LARGEST_SEED)
        (CORPUS / reader / f"seed-{number}").write_bytes(seed[:end])
    words = {word for seed in seeds for word in re.findall(rb"[A-Za-z][\w-]{1,20}|[!-/:-@\[-`{-~]{1,2}", seed)}
    words |= {word.encode() for word in EDGES + (NOTES if reader in [*MACHINES, "dump"] else [])}
    lines = ('"' + "".join(f"\\x{byte:02x}" for byte in word) + '"\n' for word in sorted(words))
    (CORPUS / f"{reader}.dict").write_text("".join(lines))


def main(rungs: str) -> None:
    files = sorted([*ROOT.glob("examples/programs/*"), *ROOT.glob("tests/all/programs/**/*.*")])
    programs = [file for file in files if file.suffix in LANGUAGES]
    for extension, language in LANGUAGES.items():
        save(language, [file.read_bytes() for file in programs if file.suffix == extension])
    dumps: list[bytes] = []
    for turn, machine in enumerate(MACHINES):
        save(machine, [build(rungs, file, "--target", machine, "-o", "-") for file in programs])
        for number, file in enumerate(programs[turn :: len(MACHINES)]):
            dumps += every_dump(rungs, file, "--target", machine, *["-O"][: number % 2])
    racket = sorted([*ROOT.glob("examples/lambda/*.rkt"), *ROOT.glob("exercises/closures/cases/*.rkt")])
    save("lambda", [file.read_bytes() for file in racket])
    dumps += (dump for file in racket for dump in every_dump(rungs, file, "-O"))
    save("dump", dumps)
    save("x86", [file.read_bytes() for file in sorted(ROOT.glob("examples/x86/*.s"))])
    save("input", [file.read_bytes() for file in files if file.suffix == ".in"])
    save("case", [CASE])


if __name__ == "__main__":
    main(str(Path(sys.argv[1]).resolve()))
