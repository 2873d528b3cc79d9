// Starts Chromium, and opens the page from a `file:` address with the network off.

import path from "node:path";
import { pathToFileURL } from "node:url";
import puppeteer, { type Browser, type Page } from "puppeteer-core";

export const pageFile = path.resolve(process.env.CAUDAL_PAGE ?? "build-web/caudal.html");
/** For a loaded machine. Nothing waits this long unless it fails. */
export const patienceMs = Number(process.env.CAUDAL_PATIENCE_MS ?? 120_000);

export function launch(flags: string[] = []): Promise<Browser> {
  // Chromium has no sandbox for root, which is who CI runs as.
  const sandbox = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  return puppeteer.launch({
    executablePath: "/usr/bin/chromium",
    args: [
      ...sandbox,
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-gpu",
      "--lang=en-US",
      ...flags,
    ],
    defaultViewport: { width: 1366, height: 768 },
    pipe: true,
    timeout: 0,
  });
}

export async function visit(page: Page) {
  page.setDefaultTimeout(patienceMs);
  await page.setOfflineMode(true);
  await page.goto(pathToFileURL(pageFile).href);
}
