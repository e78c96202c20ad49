"""Writes rustdoc's types as Rust, in a way that does not depend on where an item is defined."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from crates import Crates, Item, Json, foreign_name

# Stands before the name of a type that no path from `rungs` leads to.
UNNAMED = "_::"


@dataclass
class Speller:
    """Spells the types in one item."""

    crates: Crates
    names: dict[Item, str]
    item: Item
    # Within an alias: what its parameters stand for.
    given: dict[str, str] = field(default_factory=dict)

    def type(self, type_: Json) -> str:
        match type_:
            case {"resolved_path": path}:
                return self.path(path)
            case {"generic": name} | {"primitive": name}:
                return self.given.get(name, str(name))
            case {"tuple": types}:
                return f"({commas(map(self.type, types))})"
            case {"slice": element}:
                return f"[{self.type(element)}]"
            case {"array": {"type": element, "len": length}}:
                return f"[{self.type(element)}; {length}]"
            case {"borrowed_ref": {"lifetime": lifetime, "is_mutable": is_mutable, "type": target}}:
                lifetime = "'static " if lifetime == "'static" else ""
                return f"&{lifetime}{'mut ' * is_mutable}{self.type(target)}"
            case {"impl_trait": bounds}:
                return f"impl {self.bounds(bounds)}"
            case {"dyn_trait": {"traits": traits}}:
                return "dyn " + " + ".join(sorted(self.path(it["trait"]) for it in traits))
            case {"function_pointer": {"sig": signature}}:
                return f"fn{self.signature(signature)}"
            case {"qualified_path": {"self_type": owner, "name": name, "args": arguments}}:
                return f"{self.type(owner)}::{name}{self.arguments(arguments)}"
        raise ValueError(f"rustdoc has a new kind of type: {type_}")

    def path(self, path: Json) -> str:
        item = self.crates.find(self.item, path["id"])
        if item and item.kind == "type_alias":
            parameters = [it["name"] for it in item.inner["generics"]["params"]]
            arguments = path["args"]["angle_bracketed"]["args"] if path["args"] else []
            given = dict(zip(parameters, map(self.argument, arguments)))
            return Speller(self.crates, self.names, item, given).type(item.inner["type"])
        name = self.names.get(item, UNNAMED + item.name) if item else foreign_name(self.item, path["id"])
        return name + self.arguments(path["args"])

    def arguments(self, arguments: Json) -> str:
        match arguments:
            case None:
                return ""
            case {"parenthesized": {"inputs": inputs, "output": output}}:
                return f"({commas(map(self.type, inputs))}){self.result(output)}"
            case {"angle_bracketed": {"args": given, "constraints": constraints}}:
                given = [it for it in map(self.argument, given) if it != "'_"]
                return angled([*given, *map(self.constraint, constraints)])
        raise ValueError(f"rustdoc has a new kind of arguments: {arguments}")

    def argument(self, argument: Json) -> str:
        match argument:
            case {"type": type_}:
                return self.type(type_)
            case {"lifetime": name}:
                return "'static" if name == "'static" else "'_"
            case {"const": {"expr": value}}:
                return str(value)
        raise ValueError(f"rustdoc has a new kind of argument: {argument}")

    def constraint(self, constraint: Json) -> str:
        name, binding = constraint["name"], constraint["binding"]
        if "equality" in binding:
            return f"{name} = {self.type(binding['equality']['type'])}"
        return f"{name}: {self.bounds(binding['constraint'])}"

    def bounds(self, bounds: list[Json]) -> str:
        def bound(it: Json) -> str:
            match it:
                case {"trait_bound": {"trait": trait, "modifier": modifier}}:
                    return ("?" if modifier == "maybe" else "") + self.path(trait)
                case {"outlives": name}:
                    return self.argument({"lifetime": name})
            return "use<..>"

        return " + ".join(sorted(map(bound, bounds)))

    def signature(self, signature: Json) -> str:
        inputs = commas(self.type(type_) for _, type_ in signature["inputs"])
        return f"({inputs}){self.result(signature['output'])}"

    def result(self, type_: Json) -> str:
        return f" -> {self.type(type_)}" if type_ else ""

    def generics(self, generics: Json) -> tuple[str, str]:
        """The parameters, and a `where` clause with the bounds, wherever those were written."""
        names, bounds = [], []
        for parameter in generics["params"]:
            match parameter["kind"]:
                case {"type": {"is_synthetic": False, "bounds": own, "default": default}}:
                    names.append(parameter["name"] + (f" = {self.type(default)}" if default else ""))
                    bounds += [f"{parameter['name']}: {self.bounds([it])}" for it in own]
                case {"const": {"type": type_}}:
                    names.append(f"const {parameter['name']}: {self.type(type_)}")
        for predicate in generics["where_predicates"]:
            if it := predicate.get("bound_predicate"):
                bounds += [f"{self.type(it['type'])}: {self.bounds([one])}" for one in it["bounds"]]
        return angled(names), f" where {commas(sorted(bounds))}" if bounds else ""


def commas(parts: Iterable[str]) -> str:
    return ", ".join(parts)


def angled(parts: list[str]) -> str:
    return f"<{commas(parts)}>" if parts else ""
