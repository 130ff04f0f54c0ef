"""The trading screen in Chromium, for five minutes, while a class sends 300 orders a second."""

import asyncio
import statistics
import subprocess
import sys

from playwright.async_api import async_playwright

from webui.core.folders import ROOT

from .stack import Stack, real_stack
from .students import connected

STUDENTS = 30
PER_SECOND = 300
MINUTES = 5

COUNT_FRAMES = """() => {
    window.drawn = 0;
    const draw = () => { window.drawn++; requestAnimationFrame(draw); };
    draw();
}"""
READ_FRAMES = "[window.drawn, performance.now() / 1000]"


def run() -> dict[str, object]:
    finder = [sys.executable, "-c", "from tools import chromium; print(chromium.ensure())"]
    browser = subprocess.check_output(finder, text=True, cwd=ROOT).splitlines()[-1]
    with real_stack() as stack:
        return asyncio.run(_watch(stack, stack.join(STUDENTS), browser))


async def _watch(stack: Stack, tokens: list[str], path: str) -> dict[str, object]:
    async with async_playwright() as playwright, connected(stack.port, tokens) as everyone:
        browser = await playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        page = await browser.new_page(viewport={"width": 1366, "height": 768}, locale="en-CA")
        await page.goto(f"http://127.0.0.1:{stack.port}/")
        await page.fill("#name", "Watcher")
        await page.press("#name", "Enter")
        await page.wait_for_selector(".level")
        await page.evaluate(COUNT_FRAMES)
        tools = await page.context.new_cdp_session(page)
        rates, heaps = [], []
        for half_minute in range(2 * MINUTES):
            drawn, began = await page.evaluate(READ_FRAMES)
            await everyone.trade(PER_SECOND, 30, half_minute)
            now_drawn, ended = await page.evaluate(READ_FRAMES)
            rates.append(round((now_drawn - drawn) / (ended - began), 1))
            await tools.send("HeapProfiler.collectGarbage")
            heaps.append(round((await tools.send("Runtime.getHeapUsage"))["usedSize"] / 2**20, 1))
        link = await page.get_by_test_id("link").inner_text()
        await browser.close()
    return {
        "orders": len(everyone.answers),
        "page_at_the_end": link,
        "frames_a_second": {"median": round(statistics.median(rates), 1), "worst_half_minute": min(rates)},
        "heap_mb_each_half_minute": heaps,
        "ratios": {"heap_second_half_over_first": round(sum(heaps[MINUTES:]) / sum(heaps[:MINUTES]), 2)},
    }
