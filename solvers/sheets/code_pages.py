"""Which code page a file is in, when it is not Unicode and so does not say."""

import re
import unicodedata
from collections.abc import Collection
from itertools import pairwise

from solvers.errors import InputError
from solvers.sheets.cells import Place, fold
from solvers.sheets.reading import Reading, Unanswered

_WINDOWS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
_PAGES = _WINDOWS | {"mac_roman": "Macintosh", "cp850": "DOS"}
_BREAKS = bytes.maketrans(b',;"/\x00', b"     ")
_SAMPLE_BYTES = 20_000
_WORD = re.compile(r"[^\W\d_]+")


def code_page(data: bytes, known: Collection[str], reading: Reading) -> str:
    """It is settled if all likely pages read alike, or if one alone spells the `known` names."""
    words = [w for w in dict.fromkeys(data.translate(_BREAKS).split()) if not w.isascii()]
    sample = b" ".join(words)
    texts: dict[str, str] = {}  # each different reading, and the first page that gives it
    for page in _PAGES:
        try:
            texts.setdefault(sample.decode(page), page)
        except UnicodeDecodeError:
            continue
    if not texts:
        raise InputError("", "this is not text; save the file as CSV in UTF-8")
    samples = {page: text[:_SAMPLE_BYTES] for text, page in texts.items()}

    names = {word for name in known for word in _WORD.findall(fold(name)) if not word.isascii()}
    hits = {page: len(names & set(_WORD.findall(fold(text)))) for page, text in samples.items()}
    spelling = [page for page, count in hits.items() if count and count == max(hits.values())]
    likely = [page for page, text in samples.items() if page in _WINDOWS and _is_likely(text)]
    if len(settled := spelling or likely) == 1 and "encoding" not in reading.answers:
        reading.note(f"The text is read as {_PAGES[settled[0]]} ({settled[0]}).")
        return settled[0]

    ranked = dict.fromkeys([*spelling, *likely[:1], *_ranked(sample, samples), *samples])
    choices = {page: f"{samples[page][:50]} ({_PAGES[page]})" for page in ranked}
    if (given := reading.answers.get("encoding")) in _PAGES and given not in choices:
        choices[given] = _PAGES[given]  # it may read the same as another
    question = "The file does not say which alphabet it is in. Which of these is spelt right?"
    if answer := reading.ask("encoding", question, Place(), choices):
        return answer
    raise Unanswered


def _ranked(sample: bytes, pages: Collection[str]) -> list[str]:
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    matches = from_bytes(sample[:_SAMPLE_BYTES], cp_isolation=list(pages))
    return [match.encoding for match in matches if match.encoding in pages]


def _is_likely(text: str) -> bool:
    """The wrong page mixes alphabets in a word, or puts signs and capitals among its letters."""
    for word in text.split():
        if len({unicodedata.name(c, "?").split()[0] for c in word if c.isalpha()} - {"CJK"}) > 1:
            return False
        for before, this in pairwise(word):
            if before.isalpha() and not this.isascii():
                sign = not this.isalpha() and unicodedata.category(this) not in ("Pd", "Pf", "Zs")
                if sign or (before.islower() and this.isupper()):
                    return False
    return True
