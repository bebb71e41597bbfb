"""Writes every kind of report, and checks each in headless Chromium, on a desk and on a phone.

Run it from the project's root. It needs Debian's chromium, chromium-driver and python3-selenium,
and leaves the pages and their screenshots in target/pages. Arguments name the pages to check, and
SMAL another command than ./smal.
"""

import csv
import json
import os
import random
import shutil
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

FOLDER = Path("target/pages").resolve()
WIDTHS = {"desk": 1200, "phone": 360}
MARKUP = "<img src=x onerror=alert(1)></script>"
TECATOR = "examples/tecator.csv --target fat"
LABELS = "@labels.csv --target kind"
CLASSIFIER = ["Scores by class", "ROC curve", "Confusion table"]

# Each page has its command, and the headings that it must show.
PAGES = {
    "fit": (
        f"fit {TECATOR} --budget l1=800 tv=200",
        ["Coefficients", "Observed against fitted", "Convergence"],
    ),
    "standardized": ("fit @units.csv --target y --penalty l1=0.01 --standardize", ["Coefficients"]),
    "notes": ("fit @units.csv --target y --penalty l1=0.01", ["Notes"]),
    "classifier": (f"fit {LABELS} --loss logistic --budget l1=2", CLASSIFIER),
    "poisson": (
        "fit @counts.csv --target claims --ignore grade --loss poisson",
        ["Observed against fitted"],
    ),
    "multinomial": (
        "cv @counts.csv --target grade --ignore claims died --loss multinomial --points 5",
        ["ROC curve", "Training rows by class"],
    ),
    "targets": ("fit @returns.csv --targets a b --penalty l1=1e-6", ["Observed against fitted b"]),
    "cox": (
        "fit @counts.csv --target claims --ignore grade --loss cox --event died",
        ["Coefficients"],
    ),
    "np": (f"np {LABELS} --protect ill --alpha 0.3 --budget l1=3", CLASSIFIER),
    "np-cv": (
        f"np {LABELS} --protect ill --alpha 0.3 --budget l1=1,3 --folds 3",
        ["Cross-validation", *CLASSIFIER],
    ),
    "mkl": (f"mkl {LABELS} --kernel linear rbf:1", ["Kernel weights", *CLASSIFIER]),
    "mkl-grid": (
        f"mkl {LABELS} --kernel linear rbf:1 --C 0.1,1 --p 1,2 --folds 3",
        ["Cross-validation", *CLASSIFIER],
    ),
    "path": (
        "path @units.csv --target y --standardize --points 20",
        ["Coefficient paths", "Objective"],
    ),
    "cv": (
        f"cv {TECATOR} --points 30 --folds 5",
        ["Cross-validation", "Coefficient paths", "Held-out scores"],
    ),
    "grid": (
        "cv @returns.csv --target a --budget l1 --penalty ridge --folds 3",
        ["Cross-validation"],
    ),
    "cvar": ("cvar @returns.csv --level 0.9", ["Holdings", "The portfolio's losses"]),
    "frontier": (
        "cvar @returns.csv --level 0.9 --frontier 5",
        ["Efficient frontier", "Portfolios"],
    ),
    "solve": ("solve examples/problems/dantzig-selector.json", ["Convergence"]),
    "infeasible": ("cvar @returns.csv --level 0.9 --limit -1", []),
    "cut-short": (
        f"cv {TECATOR} --budget l1=1,800 --budget tv=1,200 --folds 2 --max-steps 1",
        ["Notes"],
    ),
}

LAYOUT = Path(__file__).with_name("layout.js").read_text()


def write_data() -> None:
    normal = random.Random(0).gauss
    tables: dict[str, list[list[Any]]] = {
        "units.csv": [["income", MARKUP, "c", "y"]],
        "labels.csv": [["a", "b", "kind"]],
        "returns.csv": [list("abcd")],
        "counts.csv": [[MARKUP, "claims", "died", "grade"]],
    }
    for i in range(120):
        a, b, c = normal(0, 1), normal(0, 1), normal(0, 1)
        tables["units.csv"].append([1e4 * a, b, c, 2 * a + b + normal(0, 0.1)])
        tables["counts.csv"].append([a, round(2 ** (a + b)), i % 2, "ABC"[(a > c) + (a > c + 1)]])
        tables["labels.csv"].append([a + 1.5 * (i % 2), b, ["ill", "well"][i % 2]])
        tables["returns.csv"].append(
            [0.01 + 0.02 * (a + b), 0.005 + 0.02 * b, 0.01 * c, normal(0.02, 0.08)]
        )
    for name, rows in tables.items():
        with (FOLDER / name).open("w", newline="") as file:
            csv.writer(file).writerows(rows)


def write_page(name: str) -> Any:
    """Returns the JSON of the run that wrote the page."""
    words = [
        str(FOLDER / word[1:]) if word.startswith("@") else word for word in PAGES[name][0].split()
    ]
    page = FOLDER / f"{name}.html"
    page.unlink(missing_ok=True)
    command = [os.environ.get("SMAL", "./smal"), *words, "--json", "--quiet", "--report", str(page)]
    return json.loads(
        subprocess.run(command, stdout=subprocess.PIPE, timeout=600, check=False).stdout
    )


def texts(browser: Any, selector: str) -> list[str]:
    """Asks once for all the nodes, since each request to the browser takes milliseconds."""
    script = "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)"
    found: list[str] = browser.execute_script(script, selector)
    return found


def content_faults(browser: Any, name: str, answer: Any) -> Iterator[str]:
    """Compares what a page shows with the JSON of its run."""
    headings = texts(browser, "h2")
    for wanted in PAGES[name][1]:
        if not any(heading.startswith(wanted) for heading in headings):
            yield f"there is no {wanted}"
    if texts(browser, ".status") != [answer["status"].replace("_", " ")]:
        yield "the status is wrong"
    if texts(browser, ".notes li") != [note["text"] for note in answer["notes"]]:
        yield "the notes differ from those of the JSON"
    if "best" in answer:
        label, score = texts(browser, "dt")[0], float(texts(browser, "dd")[0].split()[0])
        if (
            label != f"held-out {answer['metric']}"
            or abs(score / answer["best"]["score"] - 1) > 1e-3
        ):
            yield "the header does not lead with the held-out score"
    if len(answer.get("varied", [])) == 2:
        shown = sorted(map(float, texts(browser, "svg .score")))
        scores = sorted(candidate["score"] for candidate in answer["candidates"])
        if len(shown) != len(scores) or any(
            abs(a - b) > 0.006 * abs(b) for a, b in zip(shown, scores, strict=True)
        ):
            yield "the grid does not show its scores"
        if not set(shown[:1] + shown[-1:]) <= set(map(float, texts(browser, ".scale b"))):
            yield "the colour scale does not span the scores"
    if "threshold" in answer.get("classes", {}):
        rates = answer.get("metrics") or {
            "false_positive_rate": answer["protected_error"],
            "false_negative_rate": answer["other_error"],
        }
        missed, alarms = (
            round(60 * rates[f"false_{side}_rate"]) for side in ("negative", "positive")
        )
        cells = texts(browser, ".tables section:first-child td")
        if list(map(int, cells[1:3] + cells[5:7])) != [60 - missed, missed, alarms, 60 - alarms]:
            yield f"the confusion table is {cells}"
    if name == "standardized":
        heights = [
            bar.rect["height"]
            for bar in browser.find_elements(By.CSS_SELECTOR, "figure:first-child rect")
        ]
        if not 1.6 < heights[0] / heights[1] < 2.4:
            yield "the effects of 2 and 1 standard deviations are not drawn as such"


def pointer_faults(browser: Any) -> Iterator[str]:
    for plot in browser.find_elements(By.CSS_SELECTOR, "figure:first-child svg:has(g > *)"):
        browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", plot)
        webdriver.ActionChains(browser, duration=0).move_to_element(plot).perform()
        if not any(texts(browser, ".tip:not([hidden])")):
            yield "the pointer shows nothing"


def resize(browser: Any, width: int, height: int) -> None:
    metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)


def check(browser: Any, name: str, answer: Any, screen: str) -> list[str]:
    resize(browser, WIDTHS[screen], 800)
    browser.get((FOLDER / f"{name}.html").as_uri())
    faults: list[str] = browser.execute_script(LAYOUT, WIDTHS[screen])
    faults += content_faults(browser, name, answer)
    resize(
        browser,
        WIDTHS[screen],
        browser.execute_script("return document.documentElement.scrollHeight"),
    )
    browser.save_screenshot(str(FOLDER / f"{name}-{screen}.png"))
    faults += pointer_faults(browser)
    # A script's error is logged, and so is any request that the page's policy blocks.
    return faults + [entry["message"] for entry in browser.get_log("browser")]


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    write_data()
    options = webdriver.ChromeOptions()
    # Chromium's sandbox does not start as root, and only our own files are opened.
    for flag in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--hide-scrollbars"):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    failed = False
    names = sys.argv[1:] or list(PAGES)
    service = Service(shutil.which("chromedriver"))
    # Later pages are written while the browser checks the earlier ones.
    with (
        ThreadPoolExecutor(1) as writer,
        webdriver.Chrome(service=service, options=options) as browser,
    ):
        for name, answer in zip(names, writer.map(write_page, names), strict=True):
            faults = [
                f"{screen}: {fault}"
                for screen in WIDTHS
                for fault in check(browser, name, answer, screen)
            ]
            print(
                f"{'FAIL' if faults else 'ok':4} {name}", *faults[:10], sep="\n       ", flush=True
            )
            failed |= bool(faults)
    sys.exit(failed)


if __name__ == "__main__":
    main()
