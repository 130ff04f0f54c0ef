"""An instructor who has never seen a lesson's file writes one, and asks a question that no lesson has."""

from playwright.sync_api import expect

from tests.browser.layout import layout_faults_at_every_size
from tests.browser.people import PHONE, fill_in, serious_accessibility_faults


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_lesson_is_made_from_the_sandbox_previewed_saved_and_found_again(people):
    page = people.admin("/sandbox/")
    for count, (member, side) in enumerate([("A", "buy"), ("C", "buy"), ("C", "sell")], 1):
        fill_in(page, member=member, side=side)
        press(page, "Send")
        expect(page.locator(".steps li")).to_have_count(count)
    page.get_by_role("link", name="Make a lesson").click()
    answer = page.locator(".engine-answer")

    page.get_by_label("Note, shown").fill("The seller is <C>'s client.")
    press(page, "Add a question")
    expect(answer).to_contain_text("Order C1")
    page.get_by_label("Explanation").fill("Its own member goes first.")
    page.get_by_label("Rule set").select_option("price-time")
    expect(answer).to_contain_text("Order A1")
    expect(page.get_by_text("The answer was Order C1 before your changes.")).to_be_visible()
    press(page, "Undo")
    expect(answer).to_contain_text("Order C1")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("Give the lesson a title.")
    page.get_by_label("Title").fill("Week three")
    page.reload()
    expect(page.get_by_label("Explanation")).to_have_value("Its own member goes first.")
    expect(answer).to_contain_text("Order C1")
    assert serious_accessibility_faults(page) + layout_faults_at_every_size(page, "lesson-editor") == []

    press(page, "Preview as a student")
    expect(page.get_by_text("The seller is <C>'s client.")).to_be_visible()
    press(page, "Order A1")
    expect(page.get_by_text("Not this time.")).to_be_visible()
    press(page, "Back to the editor")
    press(page, "Save")
    expect(page.get_by_text("Saved", exact=True)).to_be_visible()

    page.goto("/lessons/")
    page.locator(".card", has_text="Week three").get_by_role("link", name="Edit").click()
    page.get_by_text("Change, move or remove").click()
    fill_in(page.locator(".step-form"), member="B")
    press(page.locator(".step-form"), "Apply")
    expect(answer).to_contain_text("Order A1")
    press(page, "Delete")
    press(page.get_by_role("dialog"), "Delete")
    expect(page.get_by_role("heading", name="Your own lessons")).to_be_visible()
    expect(page.get_by_text("Week three")).to_have_count(0)


def test_a_question_is_typed_on_the_projector_and_answered_on_a_phone(people, market):
    phone = people.student(market.code, viewport=PHONE).page
    page = people.admin(f"/m/{market.code}/projector/")

    press(page, "Ask a question")
    fill_in(page, text="Who pays the spread?", choices="The maker\nThe taker\n")
    press(page, "Ask the class")
    phone.get_by_role("button", name="The taker").click()
    expect(page.get_by_text("1 of 1 has answered.")).to_be_visible()
    press(page, "B")

    expect(phone.get_by_text("Your score: 1 of 1.")).to_be_visible()
    expect(page.get_by_label("This question counts")).to_be_checked()
    page.keyboard.press("PageDown")
    expect(page.locator(".lesson-books")).to_be_visible()
    expect(phone.get_by_role("dialog")).to_have_count(0)
