"""How soon after Generate the demo ward's first rosters are on screen, and how its cards differ.

    python -m benchmarks.first_candidates [--runs 3] [--seconds 30]

The clock runs from the click in Chromium until a card is visible, with a warm worker. When the
search has ended, each card's page is opened and its grid is read. A card differs visibly if its
figures are not those of an earlier card, and at least 5% of its cells differ from each.
"""

import argparse
import time
from itertools import combinations
from operator import ne

from playwright.sync_api import Page

from benchmarks.browsing import managers_page

VISIBLE_SHARE = 0.05


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=30)
    args = parser.parse_args()
    print("| seed | first card, s | rosters | cards that differ visibly | least difference |")
    print("| ---: | ---: | ---: | ---: | ---: |")
    with managers_page() as page:
        page.get_by_role("link", name="Generate").first.click()
        generate = page.url
        for seed in range(1, args.runs + 1):
            page.goto(generate)
            wait = first_card(page, args.seconds, seed)
            page.locator("[data-phase=done]").wait_for(timeout=1000 * (args.seconds + 180))
            rosters = page.locator("#summary").text_content().split()[0]
            cards = read_cards(page)
            least = min((difference(a, b) for (_, a), (_, b) in combinations(cards, 2)), default=0)
            print(f"| {seed} | {wait:.1f} | {rosters} | {visibly_different(cards)} | {least:.0%} |")


def first_card(page: Page, seconds: float, seed: int) -> float:
    page.locator("#check > summary[class]").wait_for()
    page.get_by_text("Advanced").click()
    page.get_by_label("Seconds to search").fill(str(seconds))
    page.get_by_label("Seed").fill(str(seed))
    began = time.perf_counter()
    page.get_by_role("button", name="Generate").click()
    page.wait_for_url("**/runs/*/", wait_until="commit")
    # A locator's own wait backs off to half a second between looks.
    page.wait_for_function("() => document.querySelector('#cards .choice')")
    return time.perf_counter() - began


def read_cards(page: Page) -> list[tuple[str, list[str]]]:
    """Each card's figures, and the text of each cell of its grid."""
    figures = page.locator("#cards .measures").all_inner_texts()
    grids = []
    for address in [link.get_attribute("href") for link in page.locator("#cards h3 a").all()]:
        page.goto(address)
        grids.append(page.locator("#grid tbody td[id]").all_text_contents())
    return list(zip(figures, grids, strict=True))


def difference(one: list[str], other: list[str]) -> float:
    return sum(map(ne, one, other)) / len(one)


def visibly_different(cards: list[tuple[str, list[str]]]) -> int:
    return sum(
        all(figures != seen and difference(cells, its) >= VISIBLE_SHARE for seen, its in cards[:n])
        for n, (figures, cells) in enumerate(cards)
    )


if __name__ == "__main__":
    main()
