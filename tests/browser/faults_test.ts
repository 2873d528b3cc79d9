// Each fault leaves the page working, and the edits intact.

import assert from "node:assert/strict";
import { pageTest, type User } from "./harness";
import { find } from "./map";
import { assertNear, chain, enter, line, result, run, saved, tapPressure } from "./models";

/** Apart from the line, a shut valve that could not hold its loss of 5 m between two reservoirs. */
const model = line.replace(
  "[END]",
  "[OPTIONS]\r\nQuality Age\r\nTolerance 0.00001\r\n[TIMES]\r\nQuality Timestep 0:00:01\r\n" +
    "[RESERVOIRS]\r\nHigh 10\r\nLow 0\r\n[VALVES]\r\nBreaker High Low 100 PBV 5\r\n[STATUS]\r\nBreaker CLOSED\r\n[END]",
);

async function openAndEdit(user: User) {
  await user.open(user.write("line.inp", model));
  await find(user, "Main");
  await enter(user, "Diameter (mm)", "150");
}

async function assertStillWorks(user: User) {
  await run(user);
  await find(user, "Tap");
  assertNear(await result(user, "Pressure"), tapPressure(30, 150));
  assert.equal(await user.text(".banner.bad"), "");
  assert.equal((await saved(user)).text, model.replace("1000  200", "1000  150"));
  await user.click("Undo");
  await user.settle();
  assert.equal((await saved(user)).text, model);
}

async function undo(user: User, count: number) {
  for (let i = 0; i < count; i++) await user.click("Undo");
  await user.settle();
}

pageTest("a bad file leaves the model that was open", async (user) => {
  await openAndEdit(user);
  const noise = Uint8Array.from({ length: 3000 }, (_, i) => (i * i) % 251);
  for (const [name, content] of [
    ["noise.inp", noise],
    ["noise.net", noise],
    ["letter.inp", "Dear Sir,\nplease find the model attached.\n"],
  ] as const) {
    await user.drop(user.write(name, content));
    await user.sees(`${name} cannot be read as a model`, "dialog");
    if (name === "letter.inp") await user.screenshot("bad-file");
    await user.press("Escape");
    await user.settle();
  }
  await user.drop(user.write("plan.pdf", "%PDF"));
  await user.sees("plan.pdf is not a model", ".notices");
  await assertStillWorks(user);
});

pageTest("a run that fails or does not balance is unmistakable", async (user) => {
  await openAndEdit(user);
  await user.click("Controls");
  await user.fill("Simple controls", "LINK Breaker 5 AT TIME 1", "Tab");
  await run(user);
  await user.sees(/stopped at 1:00.*results end at/, ".banner.bad");
  await user.sees("UNBALANCED STOP", ".run .messages");
  await user.screenshot("failed");
  await user.click("Options");
  await enter(user, "Extra trials if unbalanced (empty to stop)", "0");
  await run(user);
  await user.sees(/Unbalanced in 2 of 3 steps: do not rely/, ".banner.bad");
  await user.sees("not to be trusted", ".legend");
  await user.screenshot("unbalanced");
  await undo(user, 2);
  await assertStillWorks(user);
});

pageTest("a long run shows its progress, lets the user work, and can be cancelled", async (user) => {
  await openAndEdit(user);
  await user.click("Options");
  await enter(user, "Duration", "250000:00");
  await enter(user, "Reporting step", "1000:00");
  await enter(user, "Hydraulic step", "0:00:01");
  await user.click("Run");
  await user.page.waitForSelector(".job progress[value]");
  await user.fill("Find by ID", "Lake");
  await user.sees("Reservoir Lake", ".element h2");
  await user.screenshot("progress");
  await user.click("Cancel", ".job");
  await user.sees("Cancelled", ".notices");
  await undo(user, 3);
  await assertStillWorks(user);
});

const mostMemoryMiB = 48;
pageTest(
  "a lack of memory loses nothing",
  async (user) => {
    await openAndEdit(user);
    await user.drop(user.write("huge.inp", chain(200_000, "Duration 0")));
    await user.sees("There was not enough memory", "dialog");
    await user.click("Close");

    // In so wide a pipe, each second adds a segment of water, of 16 bytes, and none leaves.
    await enter(user, "Diameter (mm)", "30000");
    await user.click("Options");
    await enter(user, "Duration", "2000:00");
    await user.click("Run");
    await user.sees("There was not enough memory", ".notices");
    await undo(user, 2);
    await assertStillWorks(user);
  },
  [`--js-flags=--wasm-max-mem-pages=${mostMemoryMiB * 16}`],
);
