"""Checks that each link and picture within the built book leads somewhere."""

import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class Page(HTMLParser):
    def __init__(self, file: Path) -> None:
        super().__init__()
        self.ids: set[str] = set()
        self.links: list[str] = []
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if name == "id" and value:
                self.ids.add(value)
            elif (tag, name) in [("a", "href"), ("img", "src")] and value:
                self.links.append(value)


def main(book: Path) -> int:
    pages = {file.resolve(): Page(file) for file in book.rglob("*.html")}
    broken = 0
    for file, page in pages.items():
        for link in map(urlsplit, page.links):
            target = (file.parent / unquote(link.path)).resolve() if link.path else file
            has_anchor = not link.fragment or (target in pages and link.fragment in pages[target].ids)
            if not link.scheme and not (target.exists() and has_anchor):
                print(f"{file.name}: nothing is at {link.geturl()}")
                broken += 1
    return 1 if broken or not pages else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
