import assert from "node:assert/strict";
import path from "node:path";
import { pageTest } from "./harness";
import { classAt, find } from "./map";
import { assertNear, enter, line, result, run, saved, tapPressure } from "./models";

pageTest("the doctor's findings on a .net project lead to their elements, in both languages", async (user) => {
  await user.screenshot("start");
  await user.click("Draft with mistakes");
  await user.sees("2 serious findings", ".findings");
  await user.page.locator(".messages button::-p-text(Hill5)").click();
  await user.sees("Junction Hill5", ".element h2");
  assert.equal(await classAt(user, "node"), 0, "the map is centred on the lowest junction");
  await user.screenshot("open");

  await enter(user, "Elevation (m)", "158");
  await user.sees("The model has changed since it was examined");
  await user.click("Examine again");
  await user.sees("1 serious finding", ".findings");
  const file = await saved(user);
  assert.equal(file.name, "draft.inp");
  assert.match(file.text, /^\s*Hill5\s+158\s/m);

  await run(user);
  await user.choose("Language / Idioma", "Español");
  await user.sees(/nudo Hill5/i, ".element h2");
  await user.sees("Presión", ".results");
  await user.click("Hallazgos");
  await user.sees("Examinar de nuevo");
  await user.settle();
  assert.doesNotMatch(await user.text(), /serious|Pressure|Junction/);
  await user.screenshot("spanish");
});

pageTest("a chosen model with no coordinates is laid out, and its bad line is mended in place", async (user) => {
  const bare = line.replace(/\[COORDINATES\][^[]*/, "");
  const [chooser] = await Promise.all([user.page.waitForFileChooser(), user.click("Choose files")]);
  await chooser.accept([
    user.write("año 1.inp", bare.replace("1000  200", "1000  2OO")),
    path.resolve("networks/valves.csv"),
  ]);
  await user.sees("2OO", ".findings");
  await user.settle();
  await user.screenshot("mend");
  await enter(user, "Mend line 12", "Main   Lake  Tap  1000  200  130  0  Open");
  await user.sees("placed by Caudal: 2");
  await run(user);
  await find(user, "Tap");
  assertNear(await result(user, "Pressure"), tapPressure(30));
  const file = await saved(user);
  assert.deepEqual([file.name, file.text], ["año 1.inp", bare]);
});

pageTest("users' text stays text, on the page and in a CSV file", async (user) => {
  const hostile = line
    .replaceAll("Tap", "=1+1")
    .replace("One pipe", "<img src=x><b>bold</b>")
    .replace("the only customer", '<i>a, "b"</i>');
  await user.open(user.write("<b>.inp", hostile));
  await user.sees("<img src=x><b>bold</b>", ".overview");
  await user.click("Table");
  await user.sees('<i>a, "b"</i>', ".rows");
  assert.equal(await user.page.$(".app img, .rows i"), null);
  const { text } = await user.downloaded(() => user.click("Download CSV"));
  assert.match(text, /^'=1\+1,.*"<i>a, ""b""<\/i>"/m);
});
