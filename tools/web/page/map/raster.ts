// Smooth lines and discs, written straight into pixels. With no graphics card, a canvas takes several
// times as long over the tens of thousands of short strokes that make up a city.

/** "#rrggbb" as the bytes of an opaque pixel. */
export function pixelOf(colour: string): number {
  const rgb = parseInt(colour.slice(1), 16);
  return 0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16);
}

export class Raster {
  readonly image: ImageData;
  private readonly pixels: Int32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.image = new ImageData(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
  }

  clear(colour: number) {
    this.pixels.fill(colour);
  }

  /** Steps along the axis that the line follows most, and covers a span across it at each step. */
  line(x0: number, y0: number, x1: number, y1: number, thickness: number, colour: number) {
    if (Math.max(x0, x1) < -thickness || Math.min(x0, x1) > this.width + thickness) return;
    if (Math.max(y0, y1) < -thickness || Math.min(y0, y1) > this.height + thickness) return;
    const steep = Math.abs(y1 - y0) > Math.abs(x1 - x0);
    const u0 = steep ? y0 : x0;
    const u1 = steep ? y1 : x1;
    if (u0 === u1) return;
    const v0 = steep ? x0 : y0;
    const slope = ((steep ? x1 : y1) - v0) / (u1 - u0);
    const half = (thickness / 2) * Math.sqrt(1 + slope * slope);
    const { pixels } = this;
    const along = steep ? this.width : 1;
    const across = steep ? 1 : this.width;
    const breadth = steep ? this.width : this.height;
    const end = Math.min(steep ? this.height : this.width, Math.max(0, u0, u1) + 0.5) | 0;
    const start = Math.min(end, Math.max(0, Math.min(u0, u1)) + 0.5) | 0;
    for (let u = start; u < end; u++) {
      const centre = v0 + slope * (u + 0.5 - u0);
      const low = Math.max(0, centre - half);
      const high = Math.min(breadth, centre + half);
      if (low >= high) continue;
      const first = low | 0;
      const last = high | 0;
      this.cover(u * along + first * across, Math.min(first + 1, high) - low, colour);
      for (let v = first + 1; v < last; v++) pixels[u * along + v * across] = colour;
      if (last > first && last < high) this.cover(u * along + last * across, high - last, colour);
    }
  }

  disc(x: number, y: number, radius: number, colour: number) {
    const right = Math.min(this.width, x + radius);
    const bottom = Math.min(this.height, y + radius);
    if (right <= 0 || bottom <= 0 || x - radius >= this.width || y - radius >= this.height) return;
    for (let row = Math.max(0, y - radius) | 0; row < bottom; row++) {
      for (let column = Math.max(0, x - radius) | 0; column < right; column++) {
        const dx = column + 0.5 - x;
        const dy = row + 0.5 - y;
        const share = radius + 0.5 - Math.sqrt(dx * dx + dy * dy);
        if (share >= 1) this.pixels[row * this.width + column] = colour;
        else if (share > 0) this.cover(row * this.width + column, share, colour);
      }
    }
  }

  /** Mixes a share of a colour into a pixel: red and blue in one product, and green in another. */
  private cover(place: number, share: number, colour: number) {
    const over = (share * 256) | 0;
    const under = this.pixels[place]!;
    const redBlue = (Math.imul(colour & 0xff00ff, over) + Math.imul(under & 0xff00ff, 256 - over)) >>> 8;
    const green = ((colour & 0xff00) * over + (under & 0xff00) * (256 - over)) >>> 8;
    this.pixels[place] = 0xff000000 | (redBlue & 0xff00ff) | (green & 0xff00);
  }
}
