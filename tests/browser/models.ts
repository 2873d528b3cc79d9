// Small models with known answers, and the steps that many tests share.

import assert from "node:assert/strict";
import type { User } from "./harness";

/** As a file that has been kept by hand: CRLF, comments and uneven spacing. */
export const line = `[TITLE]
One pipe ; and a remark

[JUNCTIONS]
 Tap\t50   30   Day ;the only customer

[RESERVOIRS]
Lake 100.000

[PIPES]
; relined in 1998
Main   Lake  Tap  1000  200  130  0  Open

[PATTERNS]
Day 1 0.5 2

[TIMES]
Duration 2:00

[OPTIONS]
Units LPS

[COORDINATES]
Lake 0 0
Tap 1000 0
[END]
`.replaceAll("\n", "\r\n");

/** The pressure at its tap, in m, by the Hazen-Williams formula, for L/s and mm. */
export const tapPressure = (flow: number, diameter = 200) =>
  50 - (10.667 * 1000 * (flow / 1000) ** 1.852) / (130 ** 1.852 * (diameter / 1000) ** 4.871);

/** A row of junctions fed from one end, with no coordinates. */
export function chain(count: number, times: string) {
  const each = (row: (i: number) => string) => Array.from({ length: count }, (_, i) => row(i + 1)).join("\n");
  return `[RESERVOIRS]\nJ0 100\n[JUNCTIONS]\n${each((i) => `J${i} 0 0.01`)}\n[PIPES]\n${each((i) => `P${i} J${i - 1} J${i} 10 300 130`)}
[OPTIONS]\nUnits LPS\n[TIMES]\n${times}\n`;
}

/** To within the two decimals that are shown. */
export const assertNear = (found: number, wanted: number) =>
  assert.ok(Math.abs(found - wanted) <= 0.011, `${found} is not ${wanted}`);

export async function run(user: User) {
  await user.click("Run");
  await user.settle();
}

/** One of the selected element's results, by the start of its label. */
export async function result(user: User, label: string) {
  const pattern = new RegExp(`^${label}.*\\n(-?[\\d.]+)`, "m");
  return Number(pattern.exec(await user.sees(pattern, ".results"))![1]);
}

export const saved = (user: User) => user.downloaded(() => user.click("Save"));

/** Types a value of the model, and waits until it is taken or refused. */
export async function enter(user: User, name: string, text: string) {
  await user.fill(name, text);
  await user.settle();
}

export async function stepTime(user: User, steps: number) {
  await (await user.control("Time")).focus();
  for (let step = 0; step < steps; step++) await user.press("ArrowRight");
}
