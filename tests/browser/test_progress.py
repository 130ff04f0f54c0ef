"""Heavy work shows its progress, and says so if its process dies."""

import psutil
from playwright.sync_api import expect

from tests.browser.test_seats import press
from tests.stack import eventually

CLASS_LIST = {"name": "roster.csv", "mimeType": "text/csv", "buffer": b"Name\nAda\nBen\n"}


def frozen_jobs(stack, market) -> list[psutil.Process]:
    """Stops the job processes in their tracks, so that the next job lasts as long as the test needs."""
    assert market.instructor.http.get("/api/exports/orders.csv").status_code == 200
    jobs = stack.child("web").children()
    for job in jobs:
        job.suspend()
    return jobs


def test_an_export_shows_a_bar_in_french_until_it_is_done(people, stack, market):
    page = people.admin(f"/m/{market.code}/results/")
    page.goto(f"/language/fr/?next=/m/{market.code}/results/")
    jobs, bar = frozen_jobs(stack, market), page.locator(".job-progress")
    try:
        page.get_by_role("button", name="CSV").first.click()
        expect(bar.get_by_role("progressbar", name="Travail en cours…")).to_be_visible()
    finally:
        with page.expect_download():
            for job in jobs:
                job.resume()

    expect(bar).to_have_count(0)


def test_an_import_whose_process_dies_says_so_and_can_be_sent_again(people, stack, market):
    page = people.admin(f"/m/{market.code}/roster/")
    page.set_input_files("#file", CLASS_LIST)
    press(page, "Preview")
    confirm = page.get_by_role("button", name="Import them")
    expect(confirm).to_be_visible()
    jobs = frozen_jobs(stack, market)
    try:
        with page.expect_response("**/progress/*") as asked:
            confirm.click(no_wait_after=True)
        assert asked.value.headers["content-length"] != str(len("null"))
    finally:
        for job in jobs:
            job.kill()

    expect(page.get_by_role("alert")).to_contain_text("The server stopped before it finished this")
    assert market.instructor.get("/roster")["students"] == []
    page.reload()
    assert len(eventually(lambda: market.instructor.get("/roster")["students"])) == 2
