"""The workspace's crates as rustdoc describes them, joined so that an item has one identity in all."""

import json
import os
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Json = Any

# What `use` can name. Two items may share a path if they are in different name spaces.
Key = tuple[str, str]
SPACES = {"function": "value", "constant": "value", "static": "value", "macro": "macro"}
SPACES |= {"proc_attribute": "macro", "proc_derive": "macro"}


@dataclass(frozen=True)
class Item:
    """An entry in the index of one crate."""

    crate: Json = field(compare=False, repr=False)
    crate_name: str
    number: int

    @property
    def json(self) -> Json:
        return self.crate["index"][str(self.number)]

    @property
    def name(self) -> str:
        return str(self.json["name"])

    @property
    def kind(self) -> str:
        return str(next(iter(self.json["inner"])))

    @property
    def inner(self) -> Json:
        return self.json["inner"][self.kind]

    @property
    def is_hidden(self) -> bool:
        return {"other": "#[doc(hidden)]"} in self.json["attrs"]

    @property
    def may_grow(self) -> bool:
        return "non_exhaustive" in self.json["attrs"]

    def beside(self, numbers: list[int | None]) -> list["Item"]:
        """Other items of its crate. A private one has no number."""
        return [Item(self.crate, self.crate_name, it) for it in numbers if it is not None]


class Crates:
    def __init__(self, crates: dict[str, Json]) -> None:
        self.root = Item(crates["rungs"], "rungs", crates["rungs"]["root"])
        self.names = set(crates)
        self.defined: dict[Key, Item] = {}
        self.impls: list[Item] = []
        for name, crate in crates.items():
            for number, entry in crate["index"].items():
                item = Item(crate, name, int(number))
                if item.kind == "impl":
                    self.impls.append(item)
                elif entry["crate_id"] == 0 and number in crate["paths"]:
                    self.defined[key(crate["paths"][number])] = item

    @staticmethod
    def of(workspace: Path) -> "Crates":
        """Has rustdoc describe `rungs` and each of the crates `rungs-*`."""
        command = ["cargo", "metadata", "--no-deps", "--format-version", "1"]
        metadata = json.loads(subprocess.check_output(command, cwd=workspace))
        names = [it["name"] for it in metadata["packages"] if it["name"].split("-")[0] == "rungs"]
        settings = {
            "RUSTDOC": str(Path(__file__).resolve().with_name("rustdoc")),
            "RUSTDOCFLAGS": "-Zunstable-options --output-format json --document-hidden-items --cap-lints allow",
        }
        command = ["cargo", "doc", "--quiet", "--lib", "--no-deps", *(f"-p{name}" for name in names)]
        subprocess.run(command, cwd=workspace, env=os.environ | settings, check=True)
        folder = Path(metadata["target_directory"]) / "doc"
        names = [name.replace("-", "_") for name in names]
        return Crates({name: json.loads((folder / f"{name}.json").read_bytes()) for name in names})

    def find(self, near: Item, number: int) -> Item | None:
        """The item that the crate of `near` knows by this number, if the workspace defines it."""
        if str(number) in near.crate["index"] and near.crate["index"][str(number)]["crate_id"] == 0:
            return near.beside([number])[0]
        summary = near.crate["paths"].get(str(number))
        return self.defined.get(key(summary)) if summary else None

    def exports(self, module: Item, path: str) -> Iterator[tuple[str, Item | str]]:
        """Each path below a module that is not hidden, with its item or else its foreign name."""
        for name, item in self.members(module):
            yield f"{path}::{name}", item
            if isinstance(item, Item) and item.kind == "module":
                yield from self.exports(item, f"{path}::{name}")

    def members(self, module: Item) -> Iterator[tuple[str, Item | str]]:
        for item in module.beside(module.inner["items" if module.kind == "module" else "variants"]):
            if item.is_hidden or item.kind == "impl":
                continue
            if item.kind != "use":
                yield item.name, item
            elif not (used := self.find(item, item.inner["id"])):
                yield item.inner["name"], foreign_name(item, item.inner["id"])
            elif item.inner["is_glob"]:
                yield from self.members(used)
            else:
                yield item.inner["name"], used


def key(summary: Json) -> Key:
    return "::".join(summary["path"]), SPACES.get(summary["kind"], "type")


def foreign_name(near: Item, number: int) -> str:
    """An item of another project, without the modules that it may move between."""
    crate, *_, name = near.crate["paths"][str(number)]["path"]
    return str(name) if crate in ("core", "alloc", "std") else f"{crate}::{name}"
