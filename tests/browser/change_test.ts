import assert from "node:assert/strict";
import { pageTest, until, type User } from "./harness";
import { centreOn, classAt, clickAt, dragOnMap, find } from "./map";
import { assertNear, enter, line, result, run, saved, stepTime, tapPressure } from "./models";

async function undoAll(user: User) {
  while (await user.page.$("[aria-label=Undo]:enabled")) {
    await user.click("Undo");
    await user.settle();
  }
}

pageTest("an edit makes the results stale, is compared with the run before, and alone is saved", async (user) => {
  await user.open(user.write("line.inp", line));
  await run(user);
  await find(user, "Main");
  await enter(user, "Diameter (mm)", "wide");
  await user.sees("Not applied", ".element");
  await enter(user, "Diameter (mm)", "150");
  await user.sees("The results are out of date", ".banners");
  assert.match((await user.downloaded(() => user.click("Download CSV"))).text, /out of date/);
  await user.screenshot("stale");
  await user.click("Undo");
  await user.settle();
  assert.equal(await user.valueOf("Diameter (mm)"), "200");
  assert.equal(await user.text(".banners"), "");
  await user.click("Redo");
  await user.click("Run again");
  await user.settle();

  await find(user, "Tap");
  await user.click("Compare with the run before");
  assertNear(await result(user, "Pressure"), tapPressure(30, 150));
  await user.sees(`was ${tapPressure(30).toFixed(2)}`, ".results");
  await user.sees("Tap, run before", ".chart-legend");
  assert.ok([0, 1].includes(await classAt(user, "node")), "the tap has the colour of a fall");
  await user.screenshot("compare");
  await user.click("Table");
  const [heading, row] = (await user.downloaded(() => user.click("Download CSV"))).text.split("\r\n");
  assert.match(heading!, /^.ID,Pressure \(m\) \[0:00\],"Pressure \(m\), run before \[0:00\]","Pressure \(m\), change/);
  assertNear(Number(row!.split(",")[3]), tapPressure(30, 150) - tapPressure(30));
  assert.equal((await saved(user)).text, line.replace("1000  200", "1000  150"));
});

pageTest("patterns, curves and controls are edited, and the run follows them", async (user) => {
  await user.open(user.write("line.inp", line));
  await user.click("Patterns");
  await enter(user, "Factor, 1:00", "1.5");
  await (
    await user.control("Factor, 2:00")
  ).evaluate((cell) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "0.25\r\n0.75\r\n");
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  });
  await user.settle();
  await user.screenshot("pattern");
  await user.click("Curves");
  await user.click("New curve");
  await user.click("Pump");
  await enter(user, "Flow (L/s), 1", "30");
  await enter(user, "Head (m), 1", "20");
  await enter(user, "ID", "Lift");
  await user.screenshot("curve");
  await user.click("Controls");
  await user.fill("Simple controls", "LINK Nowhere CLOSED AT TIME 2", "Tab");
  await user.sees(/Not applied.*Nowhere/, ".controls");
  await user.screenshot("controls");
  await run(user);
  await user.sees("was not applied", ".notices");
  await user.fill("Simple controls", "LINK Main CLOSED AT TIME 2", null);
  await run(user);

  await find(user, "Tap");
  await stepTime(user, 1);
  await user.sees("1:00", ".results");
  assertNear(await result(user, "Pressure"), tapPressure(45));
  await find(user, "Main");
  await stepTime(user, 1);
  await user.sees("Closed", ".results");
  const { text } = await saved(user);
  assert.match(text, /^Day 1 1.5 0.25\s+(Day\s+)?0.75\s*$/m);
  assert.match(text, /^\s*Lift\s+30\s+20/m);
  await undoAll(user);
  assert.equal((await saved(user)).text, line);
});

pageTest("elements are added, moved, split and deleted with the pointer", async (user) => {
  await user.open(user.write("line.inp", line));
  await centreOn(user, "Main");
  await user.click("Split a pipe");
  await clickAt(user, [0, 0]);
  const middle = await user.valueOf("ID");
  await user.click("Add tank");
  await clickAt(user, [0, 120]);
  await user.sees("Tank", ".element h2");
  const tank = await user.valueOf("ID");
  await user.click("Add pipe");
  for (const place of [
    [0, 0],
    [60, 60],
    [0, 120],
  ] as const)
    await clickAt(user, [...place]);
  await user.sees("Pipe", ".element h2");
  assert.deepEqual([await user.valueOf("Start node"), await user.valueOf("End node")], [middle, tank]);
  await user.screenshot("change");
  assert.match((await saved(user)).text, /\[VERTICES\]\s+\w/);

  await user.click("Done");
  await clickAt(user, [60, 60], 2);
  assert.doesNotMatch((await saved(user)).text, /\[VERTICES\]\s+\w/);
  await clickAt(user, [0, 120]);
  await dragOnMap(user, [0, 120], [-90, 120]);
  await clickAt(user, [0, 120]);
  await user.sees("Click an element on the map");
  await clickAt(user, [-90, 120]);
  await user.sees(`Tank ${tank}`, ".element h2");
  await user.press("Delete");
  await user.sees(/Tanks\s+0\s+Pipes\s+2/, ".overview");

  await run(user);
  await find(user, "Tap");
  assertNear(await result(user, "Pressure"), tapPressure(30));
  await undoAll(user);
  assert.equal((await saved(user)).text, line);
});

pageTest("a model is drawn from nothing and run by the keyboard alone", async (user) => {
  const tabTo = async (name: string) => {
    const control = await user.control(name);
    for (let tabs = 0; !(await control.evaluate((one) => one === document.activeElement)); tabs++) {
      assert.ok(tabs < 100, `Tab does not reach ${name}`);
      await user.press("Tab");
    }
  };
  const keys = async (...names: Parameters<User["press"]>) => {
    for (const name of names) await user.press(name);
    await user.settle();
  };
  const type = async (name: string, text: string) => {
    await tabTo(name);
    await user.page.keyboard.type(text);
    await keys("Enter");
  };
  const map = "Map. Arrows pan, + and - zoom, and Enter clicks at the centre.";
  await tabTo("New");
  await keys("Enter");
  await tabTo("Metric (L/s)");
  await keys("Enter");
  await tabTo(map);
  await keys("3", "Enter");
  await type("ID", "Lake");
  await type("Total head (m)", "100");
  await tabTo(map);
  await keys("ArrowRight", "ArrowRight", "2", "Enter");
  await type("ID", "Tap");
  await type("Elevation (m)", "50");
  await type("Base demand (L/s)", "30");
  await tabTo(map);
  await keys("5", "Enter", "/");
  await type("Find by ID", "Lake");
  await type("Length (m)", "1000");
  await type("Diameter (mm)", "200");
  await type("Roughness", "130");
  await user.press("Control", "Enter");
  await tabTo(map);
  await keys("Escape", "/");
  await type("Find by ID", "Tap");
  assertNear(await result(user, "Pressure"), tapPressure(30));
  assert.equal((await user.downloaded(() => user.press("Control", "s"))).name, "model.inp");
});

pageTest("unsaved work is not replaced or closed without asking", async (user) => {
  await user.open(user.write("line.inp", line));
  await find(user, "Main");
  await enter(user, "Length (m)", "900");
  await user.sees("not saved", ".file-name");

  let asked = "";
  user.page.once("dialog", (dialog) => void dialog.dismiss().then(() => (asked = dialog.type())));
  await user.page.evaluate(() => location.reload());
  assert.equal(await until("the browser's question", () => asked), "beforeunload");

  await user.drop("networks/town.inp");
  await user.sees("line.inp have not been saved", "dialog");
  await user.press("Escape");
  await user.settle();
  assert.equal(await user.valueOf("Length (m)"), "900");
  await user.drop("networks/town.inp");
  await user.sees("line.inp have not been saved", "dialog");
  assert.match((await saved(user)).text, /Tap +900 /);
  await user.sees(/^town.inp$/, ".file-name");
  await user.page.reload();
  await user.sees("Drop a model here");
});

pageTest("a paste neither takes hours for factors nor closes up an empty cell", async (user) => {
  const paste = async (text: string) => {
    const first = await user.control("Factor, 0:00");
    await first.evaluate((cell, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }, text);
    await user.settle();
  };
  await user.open(user.write("line.inp", line));
  await user.click("Patterns");
  await paste("0\t0.6\r\n1\t0.7\r\n2\t0.8\r\n");
  await user.sees("more columns than fit", ".notices");
  await paste("0.6\r\n\r\n0.8\r\n");
  await user.sees("Fill in the empty cells");
  assert.equal((await saved(user)).text, line);
  await paste("0.6\t0.7\t0.8\r\n");
  assert.match((await saved(user)).text, /^Day 0.6 0.7 0.8\s*$/m);
});
