import assert from "node:assert/strict";
import fs from "node:fs";
import { pageTest, type User } from "./harness";
import { centreOn, classAt, clickAt, clickOnMap, dragOnMap, drawn, find, picture, pixelAt } from "./map";
import { assertNear, chain, enter, line, result, run, stepTime } from "./models";

/** EPANET's heads in the town, by the hour. */
function expectedHeads(id: string) {
  const rows = fs
    .readFileSync("networks/expected/town.csv", "utf8")
    .split(/\r?\n/)
    .map((row) => row.split(","));
  return new Map(
    rows.filter((row) => row[1] === "head" && row[2] === id).map((row) => [Number(row[0]), Number(row[3])]),
  );
}

const csvRows = async (user: User) =>
  (await user.downloaded(() => user.click("Download CSV"))).text
    .trim()
    .split("\r\n")
    .map((row) => row.split(","));

pageTest("the town's results on the map, in a plot and in a table are EPANET's", async (user) => {
  const heads = expectedHeads("Hill3");
  await user.click("Town");
  await run(user);
  await user.screenshot("run");
  const report = await user.downloaded(() => user.click("Download Report"));
  assert.equal(report.name, "town.html");
  assert.match(report.text, /Solved, with no warnings/);
  await clickOnMap(user, "node", "Hill3");
  await stepTime(user, 6);
  await user.sees("6:00", ".results");
  assertNear(await result(user, "Head"), heads.get(6)!);

  await user.choose("Nodes", "Head");
  const limits = [-1000, heads.get(6)! - 0.05, heads.get(6)! + 0.05, 1000];
  for (const i of [0, 3, 2, 1]) await user.fill(`Nodes: limit ${i + 1}`, String(limits[i]));
  assert.equal(await classAt(user, "node"), 2);
  await stepTime(user, 6);
  assert.equal(await classAt(user, "node"), heads.get(12)! > heads.get(6)! ? 3 : 1);

  const plotted = await csvRows(user);
  assert.deepEqual(plotted[0], ["Time (h)", "Hill3: Head (m)"]);
  assert.equal(heads.size, 13);
  for (const [hour, head] of heads) assertNear(Number(plotted[hour + 1]![1]), head);

  await user.choose("Nodes", "Pressure");
  await user.click("Keep on the plot");
  await find(user, "Centre8");
  await user.sees(/Hill3[^]*Centre8/, ".chart-legend");
  await user.click("Show the whole network");
  await user.screenshot("see");

  await user.click("Table");
  await user.choose("Filter", "Elevation");
  await user.choose("Filter's condition", "is above");
  await user.fill("Filter's value", "1,200");
  await user.page.waitForSelector(".filter-value[aria-invalid=true]");
  await user.fill("Filter's value", "159,5");
  await user.sees("4 of 38");
  await user.click("Elevation (m)", ".rows");
  await user.click("Elevation (m)", ".rows");
  await user.sees(/Hill9[^]*Hill6[^]*Hill8[^]*Hill3/, ".rows");
  await user.screenshot("table");
  const [heading, ...rows] = await csvRows(user);
  assert.deepEqual(
    rows.map(([id]) => id),
    ["Hill9", "Hill6", "Hill8", "Hill3"],
  );
  assertNear(Number(rows[3]![heading!.indexOf("Head (m) [12:00]")]), heads.get(12)!);
  await user.page.locator(".rows td::-p-text(Hill6)").click();
  await user.sees("Junction Hill6", ".element h2");
});

pageTest("the map pans and zooms, and its arrows follow the water", async (user) => {
  await user.open(user.write("line.inp", line));
  await centreOn(user, "Tap");
  await dragOnMap(user, [0, 60], [-100, 110]);
  await user.page.mouse.move(...(await pixelAt(user, [-100, 50])));
  await user.sees("Junction Tap", ".tip");
  const before = await picture(user);
  await user.page.mouse.wheel({ deltaY: 400 });
  await clickAt(user, [-100, 50]);
  await user.sees("Junction Tap", ".element h2");
  assert.notEqual(await picture(user), before);

  // An arrow is broad behind its point.
  const pointsRight = async () => {
    await run(user);
    await centreOn(user, "Main");
    await drawn(user);
    return user.page.$eval("canvas.network", (canvas) => {
      const inkIn = (left: number) =>
        canvas
          .getContext("2d")!
          .getImageData(canvas.width / 2 + left, canvas.height / 2 - 8, 8, 16)
          .data.reduce((sum, level) => sum + 255 - level, 0);
      return Math.sign(Math.round((inkIn(-8) - inkIn(0)) / 500));
    });
  };
  assert.equal(await pointsRight(), 1);
  await enter(user, "Base demand (L/s)", "-30");
  assert.equal(await pointsRight(), -1);
});

pageTest("a long table shows any row, and too many results bring an offer to record less", async (user) => {
  await user.open(user.write("chain.inp", chain(2000, "Duration 0\nReport Timestep 0:01")));
  await user.click("Table");
  await user.sees("2000 of 2000");
  assert.ok((await user.page.$$(".rows tr")).length < 40);
  await user.page.focus(".rows");
  await user.press("End");
  await user.sees("J2000", ".rows [aria-current=true]");
  await user.sees("Junction J2000", ".element h2");

  await user.click("Options");
  await enter(user, "Duration", "60:00");
  await user.click("Run");
  await user.sees("the limit here is 256 MB", "dialog");
  await user.screenshot("record-less");
  await user.click("Record every 0:02 h");
  await stepTime(user, 1);
  await user.sees("0:02 h", ".time");
});
