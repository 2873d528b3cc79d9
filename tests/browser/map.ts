// What a user does at the map. Places on it are in pixels from its centre.

import { until, type User } from "./harness";

export type Offset = [right: number, down: number];

export async function pixelAt(user: User, [right, down]: Offset): Promise<[number, number]> {
  const box = await until("the map", async () => (await user.page.$(".surface"))?.boundingBox());
  return [box.x + box.width / 2 + right, box.y + box.height / 2 + down];
}

export const drawn = (user: User) =>
  user.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

export async function clickAt(user: User, place: Offset, count = 1) {
  await user.page.mouse.click(...(await pixelAt(user, place)), { count });
  await user.settle();
}

export async function dragOnMap(user: User, from: Offset, to: Offset) {
  await user.page.mouse.move(...(await pixelAt(user, from)));
  await user.page.mouse.down();
  await user.page.mouse.move(...(await pixelAt(user, to)), { steps: 3 });
  await user.page.mouse.up();
  await user.settle();
}

/** Finds an element by its ID, which selects it or hands it to the tool in use. */
export async function find(user: User, id: string) {
  await user.fill("Find by ID", id, null);
  await user.sees(id, "#matches");
  await user.press("Enter");
  await user.settle();
}

/** Brings an element to the centre, without selecting it. */
export async function centreOn(user: User, id: string) {
  await user.fill("Find by ID", id, null);
  await user.sees(id, "#matches");
  await user.press("ArrowDown");
  await user.press("Escape");
  await drawn(user);
}

export async function clickOnMap(user: User, _scope: "node" | "link", id: string) {
  await centreOn(user, id);
  await clickAt(user, [0, 0]);
}

/** Which of the legend's classes has the colour that the map has at a place: from 0, or -1. */
export async function classAt(user: User, scope: "node" | "link", place: Offset = [0, 0]) {
  await drawn(user);
  return user.page.$eval(
    "canvas.network",
    (canvas, scope, [right, down]) => {
      const [red, green, blue] = canvas
        .getContext("2d")!
        .getImageData(canvas.width / 2 + right, canvas.height / 2 + down, 1, 1).data;
      const swatches = [...document.querySelectorAll(`.legend-of.${scope}s .ramp i`)];
      return swatches.findIndex(
        (swatch) => getComputedStyle(swatch).backgroundColor === `rgb(${red}, ${green}, ${blue})`,
      );
    },
    scope,
    place,
  );
}

export async function picture(user: User) {
  await drawn(user);
  return user.page.$eval("canvas.network", (canvas) => {
    const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
    return new Int32Array(data.buffer).reduce((hash, pixel) => (Math.imul(hash, 31) + pixel) | 0);
  });
}
