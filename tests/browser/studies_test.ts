// The Study panel. CAUDAL_PROGRAM names the native program, which is otherwise build/caudal.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pageTest, until, type User } from "./harness";
import { clickOnMap, find } from "./map";

const program = path.resolve(process.env.CAUDAL_PROGRAM ?? "build/caudal");

async function openStudy(user: User, ...[model, ...others]: [string, ...string[]]) {
  await user.open(model, ...others);
  await user.click("Study");
}

async function fillPipes(user: User, rating: string, least: string) {
  await user.choose("Material", "I know the wave speed");
  await user.fill("Wave speed", "1000", null);
  await user.fill("Highest pressure allowed", rating, null);
  await user.fill("Lowest pressure allowed", least, null);
}

async function run(user: User, verdict: string | RegExp) {
  await user.click("Run the study");
  return user.sees(verdict, ".study-verdict:not(.muted)");
}

const focused = (user: User) => user.page.evaluate(() => document.activeElement?.id);

/** The same words, and numbers within a millionth. */
function assertAlike(ours: unknown, theirs: unknown, place = "") {
  if (typeof ours === "number" && typeof theirs === "number") {
    assert.ok(Math.abs(ours - theirs) <= 1e-6 * (1 + Math.abs(theirs)), `${place}: ${ours} and ${theirs}`);
  } else if (ours && theirs && typeof ours === "object" && typeof theirs === "object") {
    assert.deepEqual(Object.keys(ours), Object.keys(theirs), place);
    for (const [key, value] of Object.entries(ours))
      assertAlike(value, (theirs as Record<string, unknown>)[key], `${place}/${key}`);
  } else {
    assert.equal(ours, theirs, place);
  }
}

/** Saves the study and the model, runs the page's command on them, and compares the two results. */
async function assertNativeAgrees(user: User, model: string, stem: string, keys?: string[]) {
  const folder = fs.mkdtempSync(path.join(user.folder, "native-"));
  await user.click("Downloads");
  for (const name of ["Save the study", model]) {
    const saved = await user.downloaded(() => user.click(name, name === model ? ".study-result" : "body"));
    fs.copyFileSync(saved.path, path.join(folder, saved.name));
  }
  const ours = JSON.parse((await user.downloaded(() => user.click(`${stem}.json`))).text) as Record<string, unknown>;
  const native = spawnSync(program, (await user.text(".study-sheet pre")).split(" ").slice(1), {
    cwd: folder,
    encoding: "utf8",
  });
  assert.ok(native.status === 0 || native.status === 3, native.stderr);
  const theirs = JSON.parse(fs.readFileSync(path.join(folder, `${stem}.json`), "utf8")) as Record<string, unknown>;
  for (const key of keys ?? Object.keys(theirs)) assertAlike(ours[key], theirs[key], key);
}

pageTest("a pump is picked on the map and tripped, and a vessel mends the surge", async (user) => {
  await openStudy(user, "networks/pumping-main.inp");
  await user.click("Pick on the map: Pump or valve");
  await clickOnMap(user, "link", "Duty");
  await user.fill("Inertia of pump and motor", "1,2", null);
  await user.fill("Rated speed", "1480", null);
  await fillPipes(user, "10 bar", "-5");
  await user.screenshot("study-form");
  await run(user, "FAIL");
  await user.sees("Assumption:", ".study-reasons");

  await user.choose("Device", "air vessel");
  await user.sees("Out of date: the study has changed");
  await user.fill("Where it stands", "Manifold", null);
  await user.fill("Volume", "4", null);
  await user.fill("Diameter of the connection", "150", null);
  await user.fill("Loss coefficient, inwards", "20");
  await user.sees("PASS", ".study-verdict.good");
  assert.equal(await user.text(".study-stale"), "");
  await user.screenshot("study-protected");
  await assertNativeAgrees(user, "pumping-main.inp", "pumping-main-surge", [
    "verdict",
    "margin",
    "max_head_change",
    "assumptions",
  ]);
  assert.match((await user.downloaded(() => user.click("pipes.csv"))).text, /^Upper,/m);
  assert.match((await user.downloaded(() => user.click("pumping-main-surge.html"))).text, /PASS/);

  await user.click("Full report");
  const frame = await (
    await user.page.waitForSelector(".study-result iframe[sandbox]:not([sandbox*=same-origin])")
  )?.contentFrame();
  await frame?.waitForSelector("svg");
  assert.match((await frame?.evaluate(() => document.body.innerText)) ?? "", /Surge envelopes from/);
  await user.screenshot("study-report");
});

pageTest("a closure's wave is Joukowsky's, and it plays, pauses and follows the keys", async (user) => {
  // 100 L/s in 1,000 m of 500 mm with no friction: a V / g is 51.9 m.
  const id = "<img/src=x>'é";
  const lines = `[JUNCTIONS]\n${id} 0 100\n[RESERVOIRS]\nR 100\n[PIPES]\nP R ${id} 1000 500 1e6\n[OPTIONS]\nUnits LPS\n`;
  await openStudy(user, user.write("slam.inp", lines));
  await user.choose("Event", "A consumer");
  await user.click("Run the study");
  await until("the first missing answer to have the focus", async () => (await focused(user)) === "study-event.outlet");
  await user.fill("Junction", id, null);
  await user.fill("Closing time", "0,1", null);
  await user.choose("Type of valve", "linear");
  await fillPipes(user, "160", "0");

  await user.fill("Wave speed", "5");
  await user.sees("must be at least 20 m/s", "[id='study-pipes.wave_speed-notes']");
  await user.fill("Wave speed", "1000");
  await user.sees(/PASS, with 8\.[01]\d* m to spare/, ".study-verdict");
  await user.sees(id, ".study-facts");
  assert.equal(await user.page.$(".study-result img"), null);

  const headAt = async (share: number) => {
    const box = await (await user.page.$(".study-wave .u-over"))?.boundingBox();
    assert.ok(box);
    await user.page.mouse.move(box.x + share * box.width, box.y + 50);
    await user.sees(
      new RegExp(`^${Math.round(share * 100)}\\d|^${Math.round(share * 100) - 1}\\d`),
      ".study-wave .u-series:first-child .u-value",
    );
    return Number(await user.text(".study-wave .u-series:last-child .u-value"));
  };
  await (await user.control("Time of the wave")).focus();
  while (parseFloat(await user.text(".study-time")) < 0.5) await user.press("ArrowRight");
  assert.ok(Math.abs((await headAt(0.2)) - 151.9) < 0.2);
  assert.ok(Math.abs((await headAt(0.8)) - 100) < 0.2);
  await user.screenshot("study-wave");
  await user.click("Play the wave");
  await until("the wave to move", async () => parseFloat(await user.text(".study-time")) > 0.8);
  await user.click("Pause");
  await user.control("Play the wave");

  // Its text can say more than the form, and a run that is cut short earns no pass.
  await user.fill("Text of the study", `duration = "0.05 s"\n${await user.valueOf("Text of the study")}`, null);
  await run(user, "INCONCLUSIVE");
  await user.fill(
    "Text of the study",
    `time_step = "0.02 ms"\n${(await user.valueOf("Text of the study")).replace("0.05 s", "900 s")}`,
    null,
  );
  await user.click("Run the study");
  await user.click("Cancel");
  await user.sees("Cancelled", ".study-failure");
  await user.sees("INCONCLUSIVE", ".study-verdict.muted");
  await user.choose("Take it from", "The form");
  assert.equal(await user.valueOf("Closing time"), "0,1");
  await run(user, "PASS");
});

pageTest("a study runs on the model as edited, and says when that has changed", async (user) => {
  await openStudy(user, "networks/town.inp");
  await user.choose("Kind of study", "Fire flow");
  await user.fill("Flow that a hydrant must give", "1.000");
  await user.sees("The point in 1.000 could mark thousands");
  await user.fill("Flow that a hydrant must give", "16", null);
  await user.fill("Pressure that must be left", "14", null);
  await user.fill("Hydrants", "Dairy", null);
  await run(user, /./);
  await user.click("Map");
  await find(user, "Dairy");
  await user.click("Element");
  await user.fill("Elevation (m)", "400");
  await user.settle();
  await user.click("Study");
  await user.click("See the result");
  await user.sees("Out of date: the model has changed");
  await user.click("Run the study");
  await user.sees(/./, ".study-verdict.bad");
  await assertNativeAgrees(user, "town.inp", "town-fireflow");

  // What was typed in litres a second does not turn into gallons a minute.
  await user.click("Options");
  await user.choose("Flow unit", "gpm");
  await user.settle();
  await user.click("Study");
  await until(
    "the flow to keep its unit",
    async () => (await user.valueOf("Flow that a hydrant must give")) === "16 L/s",
  );
});

pageTest("dropped study files run as they are, with their side files", async (user) => {
  const other = user.write("other.toml", 'model = "elsewhere.inp"\nfireflow.flow = "1 L/s"\n');
  await openStudy(user, "networks/village/layout.inp", "networks/village/pipes.csv", "networks/village/review.toml");
  await user.drop(other);
  await user.sees("This study names elsewhere.inp, and not the open model, layout.inp.");
  await user.choose("Kind of study", "Pump duty");
  await user.click("Run the study");
  await user.sees("there is no file elsewhere.inp", ".study-failure");
  await user.click("Use the open model");
  await run(user, /./);

  await user.choose("Kind of study", "Design check");
  await user.choose("Standard", "anda-2014");
  await run(user, /anda-2014|ANDA/);

  await user.choose("Kind of study", "Batch");
  await user.choose("Take it from", "The form");
  await user.choose("Scenarios", "Several levels");
  await user.click("Add a scenario");
  await user.fill("Name", "Growth", null);
  await user.fill("Demand multiplier", "1,5");
  await user.sees("1 scenario", ".study-sheet pre");
  await user.click("Downloads");
  assert.match((await user.downloaded(() => user.click("scenarios.csv"))).text, /^Growth,/m);
});

pageTest("the other studies give their results and their files", async (user) => {
  await openStudy(user, "networks/sprinklers.inp", "networks/sprinklers.toml");
  await user.choose("Kind of study", "Head of a source");
  await user.choose("Take it from", "sprinklers.toml");
  await run(user, /./);
  await assertNativeAgrees(user, "sprinklers.inp", "sprinklers", ["verdict"]);
  for (const study of ["Examination of a model", "Report of a run"]) {
    await user.choose("Kind of study", study);
    await user.control("Duration");
    await run(user, /./);
  }

  await user.open("networks/pumping-main.inp", "networks/valves.csv");
  await user.click("Study");
  await user.choose("Kind of study", "Choice of valve");
  await user.fill("Valve, pump or pipe", "Duty", null);
  await user.choose("Its job", "To stop reverse flow");
  await user.choose("Catalogue", "valves.csv");
  await fillPipes(user, "5", "0");
  await user.click("Run the study");
  await user.sees(/./, ".study-verdict:is(.bad, .caution)");

  await user.page.select(".study select", "design");
  await user.fill("People at the design year", "864", null);
  await user.choose("Standard", "Textbook");
  await user.fill("Use for each person", "200", null);
  await user.fill("Factor of the peak day, k1", "1,5", null);
  await user.fill("Factor of the peak hour, k2", "2");
  await user.sees(/2\.000 L\/s[^]*3\.000 L\/s[^]*4\.000 L\/s/, ".study-facts");
  await user.screenshot("study-design");
});

pageTest("a sewer needs no model, and is studied in Spanish", async (user) => {
  await user.drop(...["drawn.toml", "manholes.csv", "reaches.csv"].map((name) => `networks/sewer/${name}`));
  await user.choose("Kind of study", "Gravity sewer");
  await user.choose("Language / Idioma", "Español");
  await user.click("Generar un modelo para SWMM");
  await user.click("Ejecutar el estudio");
  await user.sees(/cumple/i, ".study-verdict");
  await user.screenshot("study-sewer");
  await user.click("Descargas");
  assert.match((await user.downloaded(() => user.click("drawn-swmm.inp"))).text, /\[CONDUITS\]/);
  await user.choose("Tomarlo de", "El formulario");
  await user.fill("n de Manning", "poco");
  await user.sees('"poco" no es un número', ".study");
});

pageTest("both parts of a weak pipe keep its rating when it is split", async (user) => {
  // Only the low end of Weak is over 90 m.
  const lines = `[JUNCTIONS]\nTop 70 0\nTap 0 100\n[RESERVOIRS]\nR 100\n[PIPES]\nFeed R Top 200 500 130
Weak Top Tap 1000 500 130\n[OPTIONS]\nUnits LPS\n`;
  await openStudy(user, user.write("hill.inp", lines), user.write("own.toml", '[pipe.Weak]\nrating = "90 m"\n'));
  await user.choose("Take it from", "The form");
  await user.choose("Event", "A consumer");
  await user.fill("Junction", "Tap", null);
  await user.fill("Closing time", "10", null);
  await user.choose("Type of valve", "linear");
  await fillPipes(user, "160", "0");
  await user.click("Pipes that differ");
  await (await user.control("Add pipes")).press("Enter");
  await user.fill("Pipes", "Weak", null);
  await user.page.type("[id='study-unlike.1.rating']", "90");
  await run(user, "FAIL");
  await user.click("Map");
  await find(user, "Weak");
  await user.click("Element");
  await user.click("Split");
  await user.settle();
  const notices = await user.text(".notices");
  await user.click("Study");
  await run(user, "FAIL");
  assert.match(notices, /lists its second part, P1[^]*What own.toml says of Weak/);
});

pageTest("another model does not clear a form's answers without asking", async (user) => {
  await openStudy(user, "networks/pumping-main.inp");
  await fillPipes(user, "10 bar", "-5");
  await user.drop("networks/town.inp");
  await user.sees("have not been saved", "dialog");
  await user.press("Escape");
  await user.settle();
  assert.equal(await user.valueOf("Highest pressure allowed"), "10 bar");
  await user.drop("networks/town.inp");
  await user.click("Clear the forms");
  await user.sees("town.inp", ".file-name");
});
