"""Opens reports in headless Chromium, as on a phone, a desktop in dark mode and paper, and lists what is wrong.

usage: check.py REPORTS_FOLDER
"""

import os
import shutil
import sys
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

# Labels that overlap another, or leave their figure.
LABELS = """() => [...document.querySelectorAll("svg.figure")].flatMap(figure => {
  const frame = figure.getBoundingClientRect();
  const labels = [...figure.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  return labels.flatMap(([text, box], index) => [
    ...labels.slice(0, index).filter(other => meet(box, other[1])).map(other => `"${text}" overlaps "${other[0]}"`),
    ...(box.width && (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1
      || box.bottom > frame.bottom + 1) ? [`"${text}" is cut off`] : []),
  ]);
})"""
OVERFLOW = "() => document.documentElement.scrollWidth - document.documentElement.clientWidth"
# A4 less its margins, in CSS pixels.
PAPER = 688


def faults(browser: Browser, report: Path) -> list[str]:
    page, found = browser.new_page(), list[str]()
    page.on("console", lambda message: found.append(f"console: {message.text}"))
    page.on("pageerror", lambda error: found.append(f"error: {error}"))
    page.on("request", lambda request: found.extend([f"request: {request.url}"] * (request.url != report.as_uri())))
    page.goto(report.as_uri())
    for view, width in [("phone", 375), ("paper", PAPER), ("desktop", 1100)]:
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(
            media="print" if view == "paper" else "screen", color_scheme="dark" if view == "desktop" else "light"
        )
        if (excess := page.evaluate(OVERFLOW)) > 0:
            found.append(f"{excess} px too wide for the {view}")
    if page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(255, 255, 255)":
        found.append("no dark mode")
    found.extend(page.evaluate(LABELS))
    page.close()
    return found


def main() -> int:
    reports = sorted(Path(sys.argv[1]).resolve().rglob("*.html"))
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        path = os.environ.get("CHROMIUM") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=path, args=quiet)
        found = [f"{report.parent.name}: {fault}" for report in reports for fault in faults(browser, report)]
    print(*found, f"{len(reports)} pages, {len(found)} faults", sep="\n")
    return 1 if found or not reports else 0


if __name__ == "__main__":
    sys.exit(main())
