"""The API as a set of lines, each `PATH: what is promised of it`. A later release keeps every line.

What must not grow has a line that lists all its parts, so a new part changes that line.
"""

from collections.abc import Iterator

from crates import Crates, Item, Json
from spelling import UNNAMED, Speller, commas

REQUIRES = ": an impl needs only "
# Of the traits that the compiler implements by itself, and of its private ones, only these count.
AUTOMATIC = {"Send", "Sync"}
UNSTABLE = {"StructuralPartialEq", "TrivialClone"}


def broken(recorded: list[str], crates: Crates) -> Iterator[str]:
    """A complaint for each recorded line that no longer holds."""
    today = promises(crates, {subject(line) for line in recorded})
    new = sorted(today.difference(recorded))
    for line in recorded:
        instead = [other for other in new if subject(other) == subject(line)]
        if line not in today and not any(asks_less(other, line) for other in instead):
            yield line + ("".join(f"\n     now: {other}" for other in instead) or "\n     which is gone")


def subject(line: str) -> str:
    return line.partition(": ")[0]


def asks_less(new: str, old: str) -> bool:
    """A required item of a trait may be given a default."""
    needs = [set(line.partition(REQUIRES)[2].strip("{}").split(", ")) - {""} for line in (new, old)]
    return REQUIRES in new and REQUIRES in old and needs[0] <= needs[1]


def promises(crates: Crates, within: set[str] | None = None) -> set[str]:
    """Today's lines. With `within`, newer paths are passed over, lest they rename an old item."""
    exports = [it for it in crates.exports(crates.root, "rungs") if within is None or it[0] in within]
    names: dict[Item, str] = {}
    lines = set()
    # An item goes by the shortest of its paths.
    exports.sort(key=lambda it: (it[0].count("::"), it[0]))
    for path, item in exports:
        if isinstance(item, Item):
            names.setdefault(item, path.removeprefix("rungs::"))
    for path, item in exports:
        if isinstance(item, str):
            lines.add(f"{path}: is {item}")
        elif item.kind != "module" and path != f"rungs::{names[item]}":
            lines.add(f"{path}: is {names[item]}")
        else:
            lines.update(declaration(path, Speller(crates, names, item)))
    for impl in crates.impls:
        lines.update(implementation(Speller(crates, names, impl)))
    return lines


def declaration(path: str, spell: Speller) -> Iterator[str]:
    item, inner = spell.item, spell.item.inner
    has_generics = isinstance(inner, dict) and "generics" in inner
    parameters, clause = spell.generics(inner["generics"]) if has_generics else ("", "")
    match item.kind:
        case "module" | "macro" | "proc_macro":
            yield f"{path}: {item.kind.removeprefix('proc_')}"
        case "function":
            yield f"{path}: fn{parameters}{spell.signature(inner['sig'])}{clause}"
            if inner["header"]["is_const"]:
                yield f"{path}: may be called in a constant"
        case "constant" | "assoc_const" | "static":
            yield f"{path}: const {spell.type(inner['type'])}"
        case "type_alias":
            yield f"{path}: is {spell.type(inner['type'])}"
        case "assoc_type":
            value = f" = {spell.type(inner['type'])}" if inner["type"] else ""
            bounds = f" that is {spell.bounds(inner['bounds'])}" if inner["bounds"] else ""
            yield f"{path}: type{parameters}{value}{bounds}{clause}"
        case "struct_field":
            yield f"{path}: field {spell.type(inner)}"
        case "struct":
            yield f"{path}: struct{parameters}{clause}"
            yield from fields(path, spell)
        case "variant":
            yield f"{path}: variant"
            yield from fields(path, spell)
        case "enum":
            yield f"{path}: enum{parameters}{clause}"
            variants = item.beside(inner["variants"])
            yield from parts(path, spell, variants)
            if not item.may_grow and not any(it.is_hidden for it in variants):
                yield f"{path}: has only {braced(variants)}"
        case "trait":
            bounds = f" that extends {spell.bounds(inner['bounds'])}" if inner["bounds"] else ""
            yield f"{path}: trait{parameters}{bounds}{clause}"
            members = item.beside(inner["items"])
            yield from parts(path, spell, members)
            required = [it for it in members if is_required(it.inner)]
            # If it needs something hidden, only a macro of rungs can implement it.
            if not any(it.is_hidden for it in required):
                yield f"{path}{REQUIRES}{braced(required)}"
            if inner["is_dyn_compatible"]:
                yield f"{path}: may be dyn"
        case kind:
            raise ValueError(f"`{path}` is a new kind of item: {kind}")


def parts(path: str, spell: Speller, items: list[Item], mark: str = "::") -> Iterator[str]:
    for item in items:
        if not item.is_hidden:
            yield from declaration(f"{path}{mark}{item.name}", Speller(spell.crates, spell.names, item))


def fields(path: str, spell: Speller) -> Iterator[str]:
    match spell.item.inner["kind"]:
        case {"tuple": numbers}:
            has_private = None in numbers
        case {"plain": named} | {"struct": named}:
            numbers, has_private = named["fields"], named["has_stripped_fields"]
        case _:
            numbers, has_private = [], False
    public = spell.item.beside(numbers)
    yield from parts(path, spell, public, ".")
    if not (has_private or spell.item.may_grow or any(it.is_hidden for it in public)):
        is_unit = isinstance(spell.item.inner["kind"], str)
        yield f"{path}: has no fields" if is_unit else f"{path}: has only {braced(public)}"


def is_required(member: Json) -> bool:
    return not member.get("has_body", member.get("value", member.get("type")))


def braced(items: list[Item]) -> str:
    return "{" + commas(sorted(it.name for it in items)) + "}"


def implementation(spell: Speller) -> Iterator[str]:
    impl = spell.item.inner
    if spell.item.is_hidden or impl["blanket_impl"] or impl["is_negative"]:
        return
    owner, trait = spell.type(impl["for"]), spell.path(impl["trait"]) if impl["trait"] else ""
    if UNNAMED in owner + trait or trait in UNSTABLE or impl["is_synthetic"] and trait not in AUTOMATIC:
        return
    path = f"rungs::{owner}" if owner.partition("<")[0] in spell.names.values() else owner
    clause = "" if impl["is_synthetic"] else spell.generics(impl["generics"])[1]
    members = spell.item.beside(impl["items"])
    if trait:
        yield f"{path}: impl {trait}{clause}"
        path, hidden = f"{path} as {trait}", hidden_in(spell.crates.find(spell.item, impl["trait"]["id"]))
        members = [it for it in members if it.kind == "assoc_type" and it.name not in hidden]
    yield from (line + (clause and f", in an impl{clause}") for line in parts(path, spell, members))


def hidden_in(trait: Item | None) -> set[str]:
    return {it.name for it in trait.beside(trait.inner["items"]) if it.is_hidden} if trait else set()
