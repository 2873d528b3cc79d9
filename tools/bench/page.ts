// The browser page in headless Chromium with no graphics card: its size, and for each model the time to
// open it and to redraw its map.    npm --prefix tools/web run bench -- MODEL...

import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { Browser, Page } from "puppeteer-core";
import { launch, pageFile, visit } from "../../tests/browser/chromium";

const frames = 20;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;
const idle = (page: Page) => page.waitForSelector(".app[aria-busy=false]");

/** Of all of Chromium's processes. Unlike the clock, it does not grow on a busy machine. */
async function processorMs(browser: Browser) {
  const session = await browser.target().createCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

/** From choosing the file until the map is drawn in its colours. */
async function open(page: Page, model: string) {
  const [chooser] = await Promise.all([page.waitForFileChooser(), page.click(".drop-zone .primary")]);
  const [start, startCost] = [performance.now(), await processorMs(page.browser())];
  await chooser.accept([path.resolve(model)]);
  const painted = async (selector: string) => {
    await page.waitForSelector(selector);
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
    const seconds = (milliseconds: number) => (milliseconds / 1000).toFixed(2);
    return `${seconds(performance.now() - start)} s (processor ${seconds((await processorMs(page.browser())) - startCost)} s)`;
  };
  return `drawn in ${await painted("canvas.network")}, coloured in ${await painted(".ramp")}`;
}

/** Pans, or steps the time. Each frame is timed from the key, less the wait for the frame, until its pixels can be read. */
async function redraw(page: Page, by: "pan" | "time") {
  const startCost = await processorMs(page.browser());
  const times = await page.evaluate(
    async (frames, by) => {
      const slider = document.querySelector<HTMLInputElement>(".time input")!;
      const taken: number[] = [];
      for (let frame = 0; frame < frames; frame++) {
        let frameStart = 0;
        requestAnimationFrame(() => (frameStart = performance.now()));
        const start = performance.now();
        if (by === "pan") {
          document
            .querySelector(".surface")!
            .dispatchEvent(new KeyboardEvent("keydown", { key: frame % 2 ? "ArrowLeft" : "ArrowRight" }));
        } else {
          slider.valueAsNumber = (slider.valueAsNumber + 1) % (Number(slider.max) + 1);
          slider.dispatchEvent(new Event("input"));
        }
        await Promise.resolve();
        const handling = performance.now() - start;
        await new Promise(requestAnimationFrame);
        for (const canvas of document.querySelectorAll<HTMLCanvasElement>(".map canvas"))
          canvas.getContext("2d")!.getImageData(0, 0, 1, 1);
        await new Promise((done) => setTimeout(done));
        taken.push(handling + performance.now() - frameStart);
      }
      return taken;
    },
    frames,
    by,
  );
  const cost = ((await processorMs(page.browser())) - startCost) / frames;
  return `median ${median(times).toFixed(0)} ms, longest ${Math.max(...times).toFixed(0)} ms (processor ${cost.toFixed(0)} ms)`;
}

console.log(`${path.basename(pageFile)}: ${(fs.statSync(pageFile).size / 1e6).toFixed(2)} MB`);
for (const model of process.argv.slice(2)) {
  const browser = await launch();
  const page = await browser.newPage();
  await visit(page);
  // As a user does, who must first find the file. Meanwhile Chromium ends its own start-up.
  for (let last = -Infinity, now; (now = await processorMs(browser)) - last > 30; last = now) await pause(1000);
  console.log(`${path.basename(model)}\n  open: ${await open(page, model)}`);
  await idle(page);
  await page.click(".header .primary");
  await idle(page);
  console.log(`  redraw, whole network with results: ${await redraw(page, "pan")}`);
  if (await page.$(".time input")) console.log(`  redraw, next time step: ${await redraw(page, "time")}`);
  for (const zoom of [3, 11]) {
    for (let step = 0; step < 3; step++) await page.click("[aria-label='Zoom in']");
    console.log(`  redraw, zoomed in ${zoom} times: ${await redraw(page, "pan")}`);
  }
  await browser.close();
}
