// Brings a report's figures to life. The page is complete without it.
// Users' text reaches the page through textContent alone.

/**
 * @typedef {{name: string, unit: string, values: string}} Layer
 * @typedef {object} MapData Elements are the nodes and then the links.
 * @property {string[]} ids
 * @property {number} junctions
 * @property {string} places x and y of each node, then of each bend.
 * @property {number[][]} routes The places that each link passes.
 * @property {number[]} pumps
 * @property {number[]} marks
 * @property {string[]} frames
 * @property {number[]} hours Of the last frames.
 * @property {Layer} nodes
 * @property {Layer} flows
 * @property {Layer} velocities
 * @property {number[]} nodeBreaks
 * @property {number[]} linkBreaks
 */

const SVG = "http://www.w3.org/2000/svg";
const WIDTH = 960;
const CLASSES = 6;

/** @param {string} text Single-precision numbers in base 64. */
function floats(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Float32Array(bytes.buffer);
}

/** @param {number} value */
function shown(value) {
  if (!Number.isFinite(value)) return "–";
  return Math.abs(value) >= 1000 ? value.toFixed(0) : String(Number(Number(value.toFixed(4)).toPrecision(4)));
}

/**
 * @param {number[]} breaks
 * @param {number} value
 */
function classOf(breaks, value) {
  if (!Number.isFinite(value)) return CLASSES;
  let index = 0;
  while (index < breaks.length && value >= breaks[index]) index++;
  return index;
}

/**
 * @param {Element} parent
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
function addShape(parent, name, attributes, text = "") {
  const shape = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, String(value));
  shape.textContent = text;
  return parent.appendChild(shape);
}

/** @param {Element} figure Its drawings go into one file, each below the last. */
function save(figure) {
  const sheet = document.createElementNS(SVG, "svg");
  addShape(sheet, "rect", { width: "100%", height: "100%", fill: "#fff" });
  let top = 12;
  const caption = figure.querySelector("output");
  if (caption) {
    addShape(sheet, "text", { x: 12, y: 24, "font-family": "sans-serif" }, caption.value);
    top = 36;
  }
  const parts = figure.querySelectorAll(":scope > svg, .view > svg, .detail > svg");
  for (const part of /** @type {NodeListOf<SVGSVGElement>} */ (parts)) {
    const height = part.viewBox.baseVal.height;
    const frame = addShape(sheet, "svg", { x: 12, y: top, width: WIDTH, height });
    frame.appendChild(part.cloneNode(true));
    top += height;
  }
  sheet.setAttribute("viewBox", `0 0 ${WIDTH + 24} ${top + 12}`);
  const link = document.createElement("a");
  const text = new XMLSerializer().serializeToString(sheet);
  link.href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  link.download = `${parts[0].getAttribute("aria-label")}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/**
 * @param {Element} parent
 * @param {string} label
 * @param {number[]} hours
 * @param {number[]} values
 * @param {number} now The place in `hours` of the frame on show.
 */
function drawHistory(parent, label, hours, values, now) {
  const known = values.filter(Number.isFinite);
  if (hours.length < 2 || known.length === 0) return;
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const [first, last] = [hours[0], hours[hours.length - 1]];
  const x = (/** @type {number} */ hour) => 76 + (850 * (hour - first)) / (last - first);
  const y = (/** @type {number} */ value) => (high > low ? 140 - (112 * (value - low)) / (high - low) : 84);
  const chart = addShape(parent, "svg", {
    viewBox: `0 0 ${WIDTH} 170`, "font-size": 12, "font-family": "system-ui, sans-serif", fill: "#5d6975",
  });
  addShape(chart, "text", { x: 76, y: 15 }, label);
  for (const value of new Set([low, (low + high) / 2, high])) {
    addShape(chart, "path", { d: `M76 ${y(value)}H926`, stroke: "#e3e8ee" });
    addShape(chart, "text", { x: 68, y: y(value) + 4, "text-anchor": "end" }, shown(value));
  }
  for (let tick = 0; tick <= 6; tick++) {
    const hour = first + ((last - first) * tick) / 6;
    addShape(chart, "text", { x: x(hour), y: 162, "text-anchor": "middle" }, `${shown(hour)} h`);
  }
  const steps = values.map((value, at) =>
    Number.isFinite(value) ? `${Number.isFinite(values[at - 1]) ? "L" : "M"}${x(hours[at])} ${y(value)}` : "");
  addShape(chart, "path", { d: steps.join(""), stroke: "#1668b0", "stroke-width": 2, fill: "none" });
  if (Number.isFinite(values[now])) {
    addShape(chart, "circle", { cx: x(hours[now]), cy: y(values[now]), r: 4.5, fill: "#d97a10" });
  }
}

class NetworkMap {
  /** @param {Element} figure */
  constructor(figure) {
    const part = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (figure.querySelector(selector));
    /** @type {MapData} */
    this.data = JSON.parse(part("script").textContent ?? "");
    this.places = floats(this.data.places);
    this.nodeValues = floats(this.data.nodes.values);
    this.flows = floats(this.data.flows.values);
    this.velocityPerFlow = floats(this.data.velocities.values);
    this.nodeCount = this.data.ids.length - this.data.routes.length;
    this.view = part(".view");
    this.svg = /** @type {SVGSVGElement} */ (this.view.firstElementChild);
    this.height = this.svg.viewBox.baseVal.height;
    this.detail = part(".detail");
    this.caption = part("output");
    this.dots = [...this.svg.querySelectorAll(".node")].map((path) => Number(path.getAttribute("stroke-width")));
    this.frame = 0;
    this.chosen = -1;
    this.camera = { scale: 1, x: 0, y: 0 };
    this.drawn = this.camera;
    this.timer = 0;
    this.listenToPointer();
    this.listenToControls(figure);
  }

  listenToPointer() {
    /** @type {{x: number, y: number, moved: boolean} | null} */
    let grip = null;
    this.view.addEventListener("pointerdown", (event) => {
      grip = { ...this.pointOf(event), moved: false };
      this.view.setPointerCapture(event.pointerId);
    });
    this.view.addEventListener("pointermove", (event) => {
      const { x, y } = this.pointOf(event);
      if (!grip || (!grip.moved && Math.hypot(x - grip.x, y - grip.y) < 4)) return;
      this.look(this.camera.scale, this.camera.x + x - grip.x, this.camera.y + y - grip.y);
      grip = { x, y, moved: true };
    });
    this.view.addEventListener("pointerup", () => {
      if (grip && !grip.moved) this.choose(this.elementAt(grip.x, grip.y));
      grip = null;
    });
    this.view.addEventListener("pointercancel", () => (grip = null));
    // The wheel alone scrolls the page, until the map has been zoomed. A pinch counts as Ctrl.
    this.view.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey && this.camera.scale === 1) return;
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.25 : 0.8, this.pointOf(event));
    }, { passive: false });
  }

  /** @param {Element} figure */
  listenToControls(figure) {
    const middle = { x: WIDTH / 2, y: this.height / 2 };
    figure.querySelector(".in")?.addEventListener("click", () => this.zoom(2, middle));
    figure.querySelector(".out")?.addEventListener("click", () => this.zoom(0.5, middle));
    figure.querySelector(".fit")?.addEventListener("click", () => this.look(1, 0, 0));
    const slider = /** @type {HTMLInputElement | null} */ (figure.querySelector("[type=range]"));
    slider?.addEventListener("input", () => {
      this.frame = slider.valueAsNumber;
      this.caption.textContent = this.data.frames[this.frame];
      this.choose(this.chosen);
    });
    const search = /** @type {HTMLInputElement} */ (figure.querySelector("[type=search]"));
    search.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      // A node and a link may share an ID, so a second Enter finds the other.
      const id = search.value.trim();
      const next = this.data.ids.indexOf(id, this.chosen + 1);
      const element = next >= 0 ? next : this.data.ids.indexOf(id);
      search.setAttribute("aria-invalid", String(element < 0));
      if (element < 0) return;
      const [x, y] = this.middleOf(element);
      const scale = Math.max(this.camera.scale, Math.sqrt(this.nodeCount / 100));
      this.camera = { scale, x: middle.x - scale * x, y: middle.y - scale * y };
      this.choose(element);
    });
  }

  /** @param {MouseEvent} event */
  pointOf(event) {
    const box = this.view.getBoundingClientRect();
    const scale = WIDTH / box.width;
    return { x: (event.clientX - box.left) * scale, y: (event.clientY - box.top) * scale };
  }

  /**
   * @param {number} factor
   * @param {{x: number, y: number}} about
   */
  zoom(factor, about) {
    const { scale, x, y } = this.camera;
    const ratio = Math.min(scale * factor, 2000) / scale;
    if (scale * ratio <= 1) this.look(1, 0, 0);
    else this.look(scale * ratio, about.x + (x - about.x) * ratio, about.y + (y - about.y) * ratio);
  }

  /**
   * A large network is moved as a picture, and drawn again when it comes to rest.
   * @param {number} scale
   * @param {number} x
   * @param {number} y
   */
  look(scale, x, y) {
    this.camera = { scale, x, y };
    if (this.nodeCount < 2000) {
      this.draw();
      return;
    }
    const ratio = scale / this.drawn.scale;
    const pixel = this.view.clientWidth / WIDTH;
    const shift = [x - this.drawn.x * ratio, y - this.drawn.y * ratio].map((length) => `${length * pixel}px`);
    this.svg.style.transform = `translate(${shift.join()}) scale(${ratio})`;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.draw(), 150);
  }

  /** @param {number} element */
  routeOf(element) {
    return element < this.nodeCount ? [element, element] : this.data.routes[element - this.nodeCount];
  }

  /** @param {number} element */
  middleOf(element) {
    const route = this.routeOf(element);
    const half = route.length >> 1;
    const [a, b] = route.length > 2 ? [route[half], route[half]] : route;
    return [0, 1].map((axis) => (this.places[2 * a + axis] + this.places[2 * b + axis]) / 2);
  }

  /**
   * The nearest node within reach of a point of the figure, or else the nearest link, or -1.
   * @param {number} figureX
   * @param {number} figureY
   */
  elementAt(figureX, figureY) {
    const { places, camera } = this;
    const [x, y] = [(figureX - camera.x) / camera.scale, (figureY - camera.y) / camera.scale];
    let best = -1;
    let least = 12;
    for (let element = 0; element < this.data.ids.length; element++) {
      const route = this.routeOf(element);
      for (let at = 1; at < route.length; at++) {
        const [fromX, fromY] = [places[2 * route[at - 1]], places[2 * route[at - 1] + 1]];
        const [runX, runY] = [places[2 * route[at]] - fromX, places[2 * route[at] + 1] - fromY];
        const along = ((x - fromX) * runX + (y - fromY) * runY) / (runX * runX + runY * runY || 1);
        const share = Math.min(Math.max(along, 0), 1);
        const gap = camera.scale * Math.hypot(x - fromX - share * runX, y - fromY - share * runY);
        const distance = gap + (element < this.nodeCount ? 0 : 6);
        if (distance < least) [best, least] = [element, distance];
      }
    }
    return best;
  }

  /** @param {number} element */
  choose(element) {
    this.chosen = element;
    this.draw();
    if (element < 0) {
      if (!this.detail.querySelector(".hint")) this.detail.replaceChildren();
      return;
    }
    const { data, nodeCount } = this;
    const link = element - nodeCount;
    const layer = link < 0 ? data.nodes : data.flows;
    const values = data.frames.map((_, frame) =>
      link < 0 ? this.nodeValues[frame * nodeCount + element] : this.flows[frame * data.routes.length + link]);
    const value = values[this.frame];
    const words = [data.ids[element]];
    if (layer.name) words.push(`${layer.name} ${shown(value)} ${layer.unit}`);
    if (this.velocityPerFlow[link] > 0) {
      const { name, unit } = data.velocities;
      words.push(`${name} ${shown(Math.abs(value) * this.velocityPerFlow[link])} ${unit}`);
    }
    const heading = document.createElement("b");
    heading.textContent = words.join(" · ");
    this.detail.replaceChildren(heading);
    const first = data.frames.length - data.hours.length;
    drawHistory(this.detail, `${layer.name} (${layer.unit})`, data.hours, values.slice(first), this.frame - first);
  }

  draw() {
    const { data, places, nodeCount, frame, camera } = this;
    this.drawn = camera;
    this.svg.style.transform = "";
    const x = (/** @type {number} */ place) => Math.round(10 * (places[2 * place] * camera.scale + camera.x)) / 10;
    const y = (/** @type {number} */ place) => Math.round(10 * (places[2 * place + 1] * camera.scale + camera.y)) / 10;
    // The sides beyond which a place lies, as bits. A link is unseen if all its places share one.
    const beyond = (/** @type {number} */ place) =>
      +(x(place) < -20) | (+(x(place) > WIDTH + 20) << 1) | (+(y(place) < -20) << 2) | (+(y(place) > this.height + 20) << 3);
    const line = (/** @type {number[]} */ route) => {
      let [path, sides] = ["", 15];
      for (const place of route) {
        sides &= beyond(place);
        path += `${path ? "L" : "M"}${x(place)} ${y(place)}`;
      }
      return sides ? "" : path;
    };
    const dot = (/** @type {number} */ element) => {
      const [atX, atY] = this.middleOf(element);
      return `M${atX * camera.scale + camera.x} ${atY * camera.scale + camera.y}h0`;
    };
    const links = Array(CLASSES + 1).fill("");
    data.routes.forEach((route, link) => {
      const flow = this.flows[frame * data.routes.length + link];
      links[classOf(data.linkBreaks, Math.abs(flow) * this.velocityPerFlow[link])] += line(route);
    });
    const nodes = Array(CLASSES + 1).fill("");
    let sources = "";
    for (let node = 0; node < nodeCount; node++) {
      const spot = beyond(node) ? "" : `M${x(node)} ${y(node)}h0`;
      if (node >= data.junctions) sources += spot;
      else nodes[classOf(data.nodeBreaks, this.nodeValues[frame * nodeCount + node])] += spot;
    }
    const each = (/** @type {string} */ selector, /** @type {string} */ name, /** @type {(at: number) => string | number} */ value) =>
      this.svg.querySelectorAll(selector).forEach((shape, at) => shape.setAttribute(name, String(value(at))));
    each(".link", "d", (at) => links[at]);
    each(".node", "d", (at) => nodes[at]);
    each(".node", "stroke-width", (at) => this.dots[at] * Math.min(Math.sqrt(camera.scale), 11 / this.dots[0]));
    each(".sources", "d", () => sources);
    each(".pumps", "d", () => data.pumps.map(dot).join(""));
    each(".marks", "d", () => data.marks.map(dot).join(""));
    each(".chosen", "d", () => (this.chosen < 0 ? "" : line(this.routeOf(this.chosen))));
    for (const label of this.svg.querySelectorAll(".label")) {
      const node = Number(label.getAttribute("data-node"));
      label.setAttribute("x", String(x(node)));
      label.setAttribute("y", String(y(node)));
    }
  }
}

for (const figure of document.querySelectorAll("figure")) {
  figure.querySelector(".save")?.addEventListener("click", () => save(figure));
  if (figure.classList.contains("map")) new NetworkMap(figure);
}
