"""The pages, in headless Chromium."""

import peers
import pytest
from playwright.sync_api import expect, sync_playwright
from support import CATALOG, EXAMPLES, sample

import ppsr_rdf

HOSTILE = '</script><img src=x onerror="document.title=`hacked`"><script>document.title=`hacked`</script>'


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
        yield playwright.chromium.launch(executable_path=peers.program("chromium"), args=quiet)


@pytest.fixture
def page(browser):
    """No page may throw an error or load anything from another host."""
    opened, faults = browser.new_page(), []
    opened.on("pageerror", faults.append)
    opened.route(
        lambda url: not url.startswith(("http://127.0.0.1:", "file:")),
        lambda route: faults.append(route.request.url) or route.abort(),
    )
    yield opened
    opened.close()
    assert faults == []


@pytest.fixture(params=["static", "served"])
def home(request, tmp_path):
    if request.param == "served":
        return request.getfixturevalue("example_server")
    ppsr_rdf.publish(EXAMPLES / "records", tmp_path, base="https://example.org/", catalog=CATALOG)
    return (tmp_path / "index.html").as_uri()


def test_search_filter_and_open_a_dataset_by_keyboard(page, home):
    page.goto(home)
    page.get_by_label("Words").fill("FROG invasive")
    page.keyboard.press("Enter")
    expect(page.locator("#total")).to_have_text("1 dataset")
    page.get_by_label("Words").fill("")
    page.keyboard.press("Enter")
    expect(page.locator("#total")).not_to_have_text("1 dataset")
    page.wait_for_load_state()  # a served page shows its total before the script that submits a tick has run
    page.locator("label", has_text="Opportunistic").get_by_role("checkbox").press("Space")
    expect(page.locator("#total")).to_have_text("2 datasets")
    expect(page.locator("label", has_text="Systematic").locator(".number")).to_have_text("2")
    page.get_by_role("link", name="Knotweed").press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Knotweed along Flemish canals")
    expect(page.get_by_role("img", name="Map of the extent")).to_be_visible()


def test_validate_an_upload(page, example_server):
    page.goto(f"{example_server}/validate")
    page.locator("#file").set_input_files(EXAMPLES / "records" / "surveys.csv")
    page.get_by_role("button", name="Check").click()
    expect(page.get_by_role("rowheader")).to_have_text(["dataAccessMethod", "modified", "rightsHolder"])
    expect(page.get_by_text("surveys.csv, row 4 (F4)")).to_be_visible()


def test_validate_a_dropped_file(page, example_server):
    page.goto(f"{example_server}/validate")
    script = "() => { const d = new DataTransfer(); d.items.add(new File(['title: T'], 'r.yaml')); return d }"
    page.dispatch_event(".drop", "drop", {"dataTransfer": page.evaluate_handle(script)})
    expect(page.locator(".verdict")).to_contain_text("11 violations")


def test_no_page_is_wider_than_a_phone(page, example_server):
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(example_server)
    dataset = page.get_by_role("link", name="FrogWatch").first.get_attribute("href")
    for path in ("", dataset, "validate", "ontology.html", "sparql?query=SELECT * { ?s ?p ?o } LIMIT 3"):
        page.goto(f"{example_server}/{path}")
        expect(page.get_by_role("heading", level=1)).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path


def test_users_text_stays_text(page, tmp_path):
    links = dict.fromkeys(["datasetExternalUrl", "license", "publisher", "iri", "downloadURL"], "javascript:alert(1)")
    given = sample(**dict.fromkeys(["title", "abstract", "keyword", "accessRights", "identifier"], HOSTILE), **links)
    report = ppsr_rdf.publish(given, tmp_path, base="https://example.org/")
    (tmp_path / "report.html").write_text(ppsr_rdf.format_report(report, "html"), "utf-8")
    for path in (tmp_path / "index.html", tmp_path / "report.html", *tmp_path.glob("datasets/*.html")):
        page.goto(path.as_uri())
        expect(page.get_by_text(HOSTILE).first).to_be_visible()
        assert (page.title() != "hacked", page.locator("img, a[href^=javascript]").count()) == (True, 0)
