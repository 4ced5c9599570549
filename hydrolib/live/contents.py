"""The pages that are served: the book's, or those of the record of an owner's folder."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from hydrolib.publish import chapters, editions
from hydrolib.studies import CALCULATIONS, Study

#: Each part of the book also gets the first page of its record.
_COVERS = {f"book/{name}/results" for name in CALCULATIONS}


@cache
def _book() -> tuple[dict[str, Any], dict[str, str]]:
    toc = chapters.contents()
    return toc, {page: chapters.read(page) for page in chapters.pages(toc)}


def _title(text: str) -> str:
    found = re.search(r"(?m)^# (.*)", re.sub(r"(?ms)^```.*?^```", "", text))
    return "Answer and checks" if not found or "{eval}" in found[1] else found[1]


@dataclass(frozen=True)
class Place:
    """A page of the book, or of the record of the ``folder``."""

    folder: str | None
    page: str

    @property
    def exists(self) -> bool:
        if self.folder:
            return bool(re.fullmatch(r"book(/[\w-]+){2}", self.page))
        return self.page in _book()[1] or self.page in _COVERS

    @property
    def plant(self) -> str | None:
        """What the page's form is of: the folder, a study, or nothing."""
        name = self.page.split("/")[1]
        return self.folder or (name if name in CALCULATIONS else None)

    def begins(self, study: Study[Any]) -> bool:
        """Whether this is the page on which an owner begins."""
        return self.page == editions.COVER and study.is_own

    def text(self, study: Study[Any] | None) -> str:
        """The page as it is executed for ``study``, or nothing if its inputs give no such page."""
        if study is None:
            return chapters.read(self.page)
        if self.folder:
            return editions.record_pages(study).get(self.page, "")
        is_cover = self.page in _COVERS
        return editions.cover(study) if is_cover else editions.chapter_for(self.page, study)

    def linked_within(self, parts: list[str], study: Study[Any] | None) -> list[str]:
        """A record has not every page of the book, so a link to another becomes its words."""
        if not (study and self.folder):
            return parts
        kept = editions.record_pages(study)
        return [chapters.with_links_within(part, self.page, kept, html=True) for part in parts]

    def numbers(self, study: Study[Any] | None) -> dict[str, int]:
        if study and self.folder:
            return chapters.numbers(chapters.in_a_row(editions.record_pages(study)))
        return chapters.numbers(_book()[0])

    def navigation(self, study: Study[Any] | None) -> dict[str, Any]:
        """The title, and each part's caption with its pages and their titles."""
        numbers, (toc, sources) = self.numbers(study), _book()

        def entry(page: str, text: str) -> tuple[str, str]:
            return page, f"{numbers[page]}. {_title(text)}" if page in numbers else _title(text)

        if study and self.folder:
            pages = [entry(*page) for page in editions.record_pages(study).items()]
            return {"title": study.title, "contents": [("", pages)]}
        parts = []
        for part in toc["parts"]:
            files = [chapter["file"] for chapter in part["chapters"]]
            pages = [entry(page, sources[page]) for page in files]
            if (cover := f"book/{files[0].split('/')[1]}/results") in _COVERS:
                pages.append(entry(cover, ""))
            parts.append((part["caption"], pages))
        return {"title": _title(sources[toc["root"]]), "contents": parts}
