// A user at the page. Tests run from the repository's root, and leave screenshots in build-web/screenshots.

import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import type { Browser, ElementHandle, KeyInput, Page } from "puppeteer-core";
import { launch, patienceMs, visit } from "./chromium";

let shared: Promise<Browser> | undefined;
after(async () => (await shared)?.close());

/** Waits until `look` gives something. */
export async function until<Found>(what: string, look: () => Found | Promise<Found>): Promise<NonNullable<Found>> {
  for (const end = Date.now() + patienceMs; Date.now() < end; await pause(25)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`waited in vain for ${what}`);
}

export class User {
  constructor(
    readonly page: Page,
    /** For this test's files. */
    readonly folder: string,
  ) {}

  /** The visible and enabled control of that name: by its aria-label, its label's first part, or its text. */
  async control(name: string, within = "body") {
    const found = await this.page
      .waitForFunction(
        (name, within) => {
          const nameOf = (control: HTMLElement) => {
            const label = (control as HTMLInputElement).labels?.[0];
            return control.ariaLabel ?? (label?.querySelector("span") ?? label ?? control).textContent.trim();
          };
          const scope = document.querySelector("dialog[open]") ?? document.querySelector(within);
          const controls =
            scope?.querySelectorAll<HTMLElement>("button, input, select, textarea, summary, a, canvas") ?? [];
          return [...controls].find(
            (control) => nameOf(control) === name && control.checkVisibility() && !control.matches(":disabled"),
          );
        },
        { polling: 25 },
        name,
        within,
      )
      .catch(() => assert.fail(`there is no control named "${name}"`));
    return found.asElement() as ElementHandle<HTMLInputElement>;
  }

  async click(name: string, within?: string) {
    await (await this.control(name, within)).click();
  }

  /** Types over what a field holds, and then presses a key. */
  async fill(name: string, text: string, then: KeyInput | null = "Enter") {
    await (await this.control(name)).focus();
    await this.press("Control", "a");
    await (text ? this.page.keyboard.sendCharacter(text) : this.press("Backspace"));
    if (then) await this.press(then);
  }

  /** Chooses from a list, by the start of an option's text. */
  async choose(name: string, option: string) {
    const list = await this.control(name);
    const value = await until(`the option "${option}"`, () =>
      list.$$eval(
        "option",
        (all, option) => all.filter((one) => one.text.startsWith(option)).map((one) => [one.value])[0],
        option,
      ),
    );
    await list.select(...value);
  }

  async valueOf(name: string) {
    return (await this.control(name)).evaluate((control) => control.value);
  }

  /** Presses keys together. */
  async press(...keys: KeyInput[]) {
    for (const key of keys) await this.page.keyboard.down(key);
    for (const key of keys.toReversed()) await this.page.keyboard.up(key);
  }

  /** The visible text of all that matches. */
  text(selector = "body") {
    return this.page.$$eval(selector, (all) =>
      all
        .filter((one) => one.checkVisibility())
        .map((one) => (one as HTMLElement).innerText)
        .join("\n"),
    );
  }

  async sees(wanted: string | RegExp, selector = "body") {
    let text = "";
    const shown = async () => {
      text = await this.text(selector);
      return typeof wanted === "string" ? text.includes(wanted) : wanted.test(text);
    };
    await until(String(wanted), shown).catch(() =>
      assert.fail(`${selector} does not show ${String(wanted)}, but:\n${text}`),
    );
    return text;
  }

  /** Waits until the engine has nothing to do. */
  async settle() {
    await this.page.waitForSelector(".app[aria-busy=false]");
  }

  /** Writes a file of the test's own, and gives its path. */
  write(name: string, content: string | Uint8Array) {
    fs.writeFileSync(path.join(this.folder, name), content);
    return path.join(this.folder, name);
  }

  /** Drops files on the page. */
  async drop(...paths: string[]) {
    const session = await this.page.createCDPSession();
    const data = { items: [], files: paths.map((file) => path.resolve(file)), dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"] as const) {
      await session.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
    }
    await session.detach();
  }

  /** Drops a model and any side files, and waits until it is open and examined. */
  async open(model: string, ...others: string[]) {
    await this.drop(model, ...others);
    await this.sees(path.parse(model).name, ".file-name");
    await this.settle();
  }

  /** The file that `action` downloads. */
  async downloaded(action: () => Promise<unknown>) {
    const folder = path.join(this.folder, "downloads");
    await action();
    const name = await until("a download", () =>
      fs.readdirSync(folder).find((name) => !/^\.|\.crdownload$/.test(name)),
    );
    const file = path.join(fs.mkdtempSync(path.join(this.folder, "saved-")), name);
    fs.renameSync(path.join(folder, name), file);
    return { name, path: file, bytes: fs.readFileSync(file), text: fs.readFileSync(file, "utf8") };
  }

  async screenshot(name: string) {
    fs.mkdirSync("build-web/screenshots", { recursive: true });
    await this.page.screenshot({ path: `build-web/screenshots/${name}.png` });
  }
}

/** A test at a fresh page. Any console error or outside request fails it. `flags` get it a Chromium of its own. */
export function pageTest(name: string, act: (user: User) => Promise<void>, flags?: string[]) {
  test(name, async () => {
    const browser = await (flags ? launch(flags) : (shared ??= launch()));
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "caudal-page-"));
    const downloadPath = path.join(folder, "downloads");
    fs.mkdirSync(downloadPath);
    const context = await browser.createBrowserContext({ downloadBehavior: { policy: "allow", downloadPath } });
    const user = new User(await context.newPage(), folder);
    const faults: string[] = [];
    user.page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    user.page.on("pageerror", (error) => faults.push(String(error)));
    user.page.on("request", (request) => /^(file|data|blob|about):/.test(request.url()) || faults.push(request.url()));
    try {
      await visit(user.page);
      await act(user);
      assert.deepEqual(faults, []);
    } catch (error) {
      await user.screenshot(`failed-${name.replace(/\W+/g, "-")}`).catch(() => undefined);
      throw faults.length > 0 ? new Error(faults.join("\n"), { cause: error }) : error;
    } finally {
      await (flags ? browser : context).close();
      fs.rmSync(folder, { recursive: true });
    }
  });
}
