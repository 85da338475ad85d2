"""JupyterLab and the built site, in a real browser. Everything stays on loopback."""

import functools
import http.server
import json
import os
import re
import shutil
import subprocess
import sys
import threading
import time
from urllib.parse import unquote, urldefrag, urlparse

import pytest

from partial_protection.resources import NOTEBOOKS

pytestmark = pytest.mark.browser
SITE = NOTEBOOKS.parent / "site"
PATIENCE = 120_000  # milliseconds
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
TABLE_FAULTS = r"""() =>
[...document.querySelectorAll('article table:not(.indextable, .domainindex-table)')].flatMap(table => {
    const faults = [];
    const beyondTheText = table.getBoundingClientRect().right - table.closest('article').getBoundingClientRect().right;
    const scrolled = table.parentElement.scrollWidth - table.parentElement.clientWidth;
    const excess = Math.max(beyondTheText - 4, scrolled);  // the theme leaves room for a table's shadow
    if (excess > 1) {
        const heading = table.rows[0].innerText.replace(/\s+/g, ' ').trim();
        faults.push(`${Math.round(excess)} pixels too wide: ${heading}`);
    }
    for (const cell of table.querySelectorAll('tbody td, tbody th')) {
        const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
        for (let text; (text = texts.nextNode()); ) {
            for (const number of text.data.matchAll(/\b\d[\d.,e-]*\d( ± [\d.,]+)?/g)) {
                const range = new Range();
                range.setStart(text, number.index);
                range.setEnd(text, number.index + number[0].length);
                const lines = new Set([...range.getClientRects()].map(box => Math.round(box.top)));
                if (lines.size > 1) faults.push(`wraps: ${number[0]}`);
            }
        }
    }
    return faults;
})"""


@pytest.fixture
def page():
    """A page whose requests to any other machine are refused, and listed in `page.outside`."""
    from playwright.sync_api import sync_playwright

    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert chromium, "Install Chromium, or set CHROMIUM to its path."
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium, args=QUIET) as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.set_default_timeout(PATIENCE)
        page.outside = []
        page.route(
            lambda url: urlparse(url).hostname != "127.0.0.1",
            lambda route: (page.outside.append(route.request.url), route.abort()),
        )
        yield page


@pytest.fixture
def lab(tmp_path):
    """A function from a notebook's name to its address in a JupyterLab that serves a copy."""
    shutil.copytree(NOTEBOOKS, tmp_path / "notebooks")
    folders = {f"JUPYTER{name}_DIR": str(tmp_path / name) for name in ("_RUNTIME", "_CONFIG", "LAB_WORKSPACES")}
    options = ["--no-browser", "--ip=127.0.0.1", "--port=0", "--allow-root", "--expose-app-in-browser"]
    options += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | folders) as server:
        try:
            deadline = time.monotonic() + 120
            while not list((tmp_path / "_RUNTIME").glob("jpserver-*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.1)
            found = json.loads(next((tmp_path / "_RUNTIME").glob("jpserver-*.json")).read_text())
            yield lambda name: f"{found['url']}lab/tree/notebooks/{name}.ipynb?token={found['token']}"
        finally:
            server.terminate()


@pytest.fixture
def site():
    assert (SITE / "index.html").exists(), "Run make site first."
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=SITE)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def open_notebook(page, address):
    page.goto(address)
    page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'")


def outputs_of(page, code):
    """The output area of the cell with this code, scrolled to, since JupyterLab draws only the cells in view."""
    page.evaluate(
        """async code => {
            const notebook = jupyterapp.shell.currentWidget.content;
            const index = notebook.widgets.findIndex(cell => cell.model.sharedModel.source.includes(code));
            notebook.activeCellIndex = index;
            await notebook.scrollToItem(index, 'end');
        }""",
        code,
    )
    return page.locator(".jp-Cell.jp-mod-active .jp-OutputArea")


def type_into(page, old, new):
    """Change the first cell that has this text."""
    page.evaluate(
        """([old, text]) => {
            const cells = jupyterapp.shell.currentWidget.content.widgets.map(cell => cell.model.sharedModel);
            const cell = cells.find(cell => cell.source.includes(old));
            cell.setSource(cell.source.replace(old, text));
        }""",
        [old, new],
    )


def run_all(page):
    return page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")


def test_an_explorer_redraws_shows_an_error_and_reopens_as_a_still_picture(page, lab):
    from playwright.sync_api import expect

    open_notebook(page, lab("05_algorithm_1"))
    type_into(page, "max=len(served)", "max=99")  # past the last request
    assert run_all(page)
    outputs = outputs_of(page, "study.explore(")
    picture, slider = outputs.locator("img"), outputs.locator(".noUi-handle")
    first = picture.get_attribute("src")
    slider.press("ArrowRight")
    expect(picture).not_to_have_attribute("src", first, timeout=PATIENCE)

    slider.press("End")
    outputs.get_by_text("No picture for request = 99").wait_for()
    assert picture.count() == 0
    slider.press("Home")
    last = picture.get_attribute("src")

    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    open_notebook(page, lab("05_algorithm_1"))
    outputs = outputs_of(page, "study.explore(")
    error = outputs.get_by_text("model not found")
    error.wait_for(state="attached")
    assert error.is_hidden() and picture.is_visible() and picture.get_attribute("src") == last
    assert "this picture is a still" in outputs.inner_text()


def test_run_all_checks_the_readers_answer_and_a_menu_redraws(page, lab):
    from playwright.sync_api import expect

    open_notebook(page, lab("13_fibre_cuts"))
    type_into(page, "# Your answer.", "worst_pair = lambda design: [] #")
    assert not run_all(page)
    outputs_of(page, 'exercises.check("worst_pair")').get_by_text("not []").last.wait_for()

    outputs = outputs_of(page, "study.explore(")
    first = outputs.locator("img").get_attribute("src")
    outputs.locator("select").select_option(index=5)
    expect(outputs.locator("img")).not_to_have_attribute("src", first, timeout=PATIENCE)


def test_the_site_has_typeset_maths_figures_folded_solutions_and_search(page, site):
    page.goto(site + "notebooks/03_experiment_1.html")
    page.locator("mjx-container[display=true]").first.wait_for()
    assert page.locator(".cell_output img").first.evaluate("image => image.naturalWidth") > 300
    assert page.locator("details .highlight").first.is_hidden()
    page.locator(".sidebar-search").fill("Kaufman")
    page.locator(".sidebar-search").press("Enter")
    page.locator("#search-results a[href*='08_is_the_simulator_right']").first.wait_for()
    assert page.outside == []


def pages_of_the_site():
    return sorted(path.relative_to(SITE).as_posix() for path in SITE.rglob("*.html") if "_static" not in path.parts)


def test_the_site_has_no_broken_link_picture_or_formula(page, site):
    failed, links, anchors = [], set(), {}
    page.on("response", lambda response: response.status >= 400 and failed.append(response.url))
    pages = pages_of_the_site()
    for name in pages:
        page.goto(site + name)
        page.evaluate("window.MathJax?.startup?.promise")
        assert page.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0, name
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)"), name
        assert not re.search(r"Move the slider|Double-click here|# Your answer", page.inner_text("article")), name
        links.update(page.evaluate("[...document.links].map(link => link.href)"))
        anchors[name] = {"", *page.evaluate("[...document.querySelectorAll('[id]')].map(element => element.id)")}
    assert len(pages) > len(list(NOTEBOOKS.glob("*.ipynb")))
    for address, fragment in (urldefrag(link) for link in links if link.startswith(site)):
        name = unquote(urlparse(address).path[1:])
        if not (SITE / name).is_file() or unquote(fragment) not in anchors.get(name, {""}):
            failed.append(f"{address}#{fragment}")
    assert [url for url in failed if not url.endswith("favicon.ico")] == page.outside == []


@pytest.mark.parametrize("width", [1280, 1400])  # the text is 46 and 56 em wide
def test_no_table_wraps_a_number_or_overflows(page, site, width):
    page.set_viewport_size({"width": width, "height": 1000})
    faults = []
    for name in pages_of_the_site():
        page.goto(site + name)
        page.evaluate("window.MathJax?.startup?.promise")
        faults += [f"{name}: {fault}" for fault in page.evaluate(TABLE_FAULTS)]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("name", ["notebooks/03_experiment_1.html", "docs/formats.html"])
def test_on_a_phone_a_table_that_hides_columns_says_so(page, site, name):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(site + name)
    page.locator(".scroll-cue:visible").first.wait_for()
    page.wait_for_function("""() => [...document.querySelectorAll('article table')].every(table => {
        const scroller = table.closest('.table-wrapper, .output');
        const hidesColumns = table.getBoundingClientRect().right > scroller.getBoundingClientRect().right + 4;
        return !hidesColumns || scroller.previousElementSibling.matches('.scroll-cue:not([hidden])');
    })""")
    page.set_viewport_size({"width": 1400, "height": 1000})
    page.locator(".scroll-cue:visible").first.wait_for(state="detached")


@pytest.mark.parametrize(
    ("cell", "faults"),
    [("0.25", []), ("0.25 ± 0.03", ["wraps: 0.25 ± 0.03"]), ("W" * 40, ["too wide"])],
    ids=["sound", "wrapped", "wide"],
)
def test_a_faulty_table_is_noticed(page, cell, faults):
    page.set_content(f"<meta charset=utf-8><article style='width: 3em'><table><tr><td>{cell}</table></article>")
    found = page.evaluate(TABLE_FAULTS)
    assert len(found) == len(faults) and all(fault in text for fault, text in zip(faults, found))
