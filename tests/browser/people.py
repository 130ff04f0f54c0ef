"""People at browsers, on the real stack."""

from playwright.sync_api import Page, expect

from tests.stack import ROOT

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
PROJECTOR = {"width": 1920, "height": 1080}

expect.set_options(timeout=30_000)


class Screen:
    """The trading screen."""

    def __init__(self, page: Page):
        self.page = page
        self.ticket = page.get_by_role("region", name="Tickets")
        self.blotter = page.get_by_role("region", name="Your orders")
        self.tape = page.get_by_role("region", name="Tape")
        self.position = page.get_by_role("region", name="Position")
        self.controls = page.get_by_role("region", name="Instructor's controls")
        self.outcome = self.ticket.locator(".outcome")
        self.link = page.get_by_test_id("link")
        expect(self.link).to_have_text("Live")

    def write(self, side, quantity, price="", **advanced):
        self.ticket.get_by_role("radio", name=side.title()).check()
        fill_in(self.ticket, quantity=quantity, price=price)
        if advanced:
            if not self.ticket.locator("details[open]").count():
                self.ticket.get_by_text("Advanced").click()
            fill_in(self.ticket, **advanced)

    def order(self, side, quantity, price="", **advanced):
        self.write(side, quantity, price, **advanced)
        send = self.ticket.locator("button.send")
        send.click()
        if (first_short_sale := self.page.get_by_role("button", name="Sell short")).count():
            first_short_sale.click()
        expect(send).to_have_attribute("aria-busy", "false")

    def rung(self, price, venue=None):
        rung = self.page.locator(f'.level[data-price="{price}"]')
        return rung.locator(f'[data-venue="{venue}"]') if venue else rung

    def note_flashes(self):
        """A fill lingers for only seconds, which a busy machine can miss. This keeps the price and text of each."""
        self.page.evaluate("""() => {
            window.flashes = new Set();
            new MutationObserver(() => {
                for (const fill of document.querySelectorAll(".level .fill"))
                    flashes.add(`${fill.closest(".level").dataset.price} ${fill.textContent}`);
            }).observe(document.body, { childList: true, subtree: true, characterData: true });
        }""")
        return lambda: self.page.evaluate("[...flashes]")

    def show(self, tab):
        """One of a phone's tabs."""
        self.page.get_by_role("navigation", name="Panels").get_by_role("button", name=tab).click()

    def tab(self, panel, name):
        panel.get_by_role("button", name=name).first.click()
        return panel


def fill_in(scope, **values):
    for name, value in values.items():
        field = scope.locator(f'[name="{name}"]').locator("visible=true").first
        if isinstance(value, bool):
            field.set_checked(value)
        elif field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(value)
        else:
            field.fill(str(value))


class People:
    def __init__(self, browser, stack):
        self.browser, self.stack = browser, stack
        self.contexts, self.errors = [], []

    def visitor(self, path="/", viewport=LAPTOP, cookies=None, **options) -> Page:
        context = self.browser.new_context(base_url=self.stack.url, viewport=viewport, **{"locale": "en-CA", **options})
        self.contexts.append(context)
        context.add_cookies([{"name": name, "value": cookies[name], "url": self.stack.url} for name in cookies or ()])
        page = context.new_page()
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on(
            "console", lambda message: "Content Security Policy" in message.text and self.errors.append(message.text)
        )
        page.goto(path)
        return page

    def student(self, code, name="Ada", **options) -> Screen:
        page = self.visitor(**options)
        fill_in(page, name=name, code=code)
        page.get_by_role("button", name="Join", exact=True).click()
        return Screen(page)

    def admin(self, path="/", **options) -> Page:
        return self.visitor(path, cookies=self.stack.admin.cookies, **options)

    def signed_in(self, path="/", username="admin", password=None, **options) -> Page:
        page = self.visitor(f"/login/?next={path}", **options)
        fill_in(page, username=username, password=password or self.stack.password)
        page.locator("main button.primary").click()
        page.wait_for_url(lambda url: "/login/" not in url)
        return page

    def instructor(self, code, **options) -> Screen:
        return Screen(self.admin(f"/m/{code}/teach/", **options))

    def leave(self):
        for context in self.contexts:
            context.close()
        assert self.errors == []


def serious_accessibility_faults(page: Page) -> list[str]:
    """What axe finds, once entering animations are over: it cannot judge a colour that is still fading in."""
    page.emulate_media(reduced_motion="reduce")
    page.evaluate((ROOT / "node_modules" / "axe-core" / "axe.min.js").read_text())
    found = page.evaluate("axe.run().then(result => result.violations)")
    serious = (fault for fault in found if fault["impact"] in ("serious", "critical"))
    return [
        f"{fault['id']}: {node['html'][:150]} {node['failureSummary']}" for fault in serious for node in fault["nodes"]
    ]
