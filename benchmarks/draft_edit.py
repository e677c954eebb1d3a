"""How soon a draft's figures and violations follow an edit by hand, as the ward grows.

    python -m benchmarks.draft_edit [--nurses 24 60 150] [--edits 40]

Each ward is the demo ward's nurses and their requests, repeated, over 28 days; 24 is its own size.
The clock is Chromium's. It runs from the key that ends the typing until the frame after the one
that draws the new figures, so it covers saving, checking, the network and painting.
"""

import argparse
import json
import random
import statistics

from playwright.sync_api import Page

from benchmarks.browsing import managers_page
from benchmarks.grid import grown_ward

STOPWATCH = """() => {
  window.elapsed = new Promise((resolve) => {
    let began;
    addEventListener("keydown", (key) => (began = key.timeStamp), { capture: true, once: true });
    const painted = () => setTimeout(() => resolve(performance.now() - began));
    const watcher = new MutationObserver(() => {
      watcher.disconnect();
      requestAnimationFrame(painted);
    });
    // The rows of cover are replaced by every answer, in the same task as the figures.
    watcher.observe(document.querySelector("#grid table"), { childList: true });
  });
}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nurses", type=int, nargs="+", default=[24, 60, 150])
    parser.add_argument("--edits", type=int, default=40)
    args = parser.parse_args()
    print("| nurses | median, ms | slowest, ms |\n| ---: | ---: | ---: |")
    with managers_page() as page:
        for nurses in args.nurses:
            open_draft(page, nurses)
            draw = random.Random(0).randrange
            times = [edit(page, draw(nurses), draw(28)) for _edit in range(args.edits)]
            print(f"| {nurses} | {statistics.median(times):.0f} | {max(times):.0f} |")


def open_draft(page: Page, nurses: int) -> None:
    document, _roster = grown_ward(nurses)
    body = json.dumps(document.dump()).encode()
    page.goto("/wards/upload/")
    file = {"name": "ward.json", "mimeType": "application/json", "buffer": body}
    page.get_by_label("Ward file").set_input_files(file)
    page.get_by_role("button", name="Upload").click()
    page.get_by_role("link", name="Generate rosters").click()
    page.get_by_text("Advanced").click()
    page.get_by_label("Seconds to search").fill("5")
    page.get_by_role("button", name="Generate").click()
    page.locator("[data-phase=done]").wait_for()
    page.locator("#cards").get_by_role("link", name="Open").first.click()
    page.get_by_role("button", name="Choose and adjust").click()
    page.get_by_role("grid").wait_for()


def edit(page: Page, row: int, day: int) -> float:
    cell = page.locator(f"#grid-{row}-{day}")
    cell.dispatch_event("mousedown", {"button": 0})
    cell.dispatch_event("mouseup")
    page.keyboard.type("L" if cell.get_attribute("data-text") == "E" else "E")
    page.evaluate(STOPWATCH)
    page.keyboard.press("Enter")
    return page.evaluate("() => window.elapsed")


if __name__ == "__main__":
    main()
