// Makes a picture into one to pan, zoom and save: by pointer, by its buttons, or by the arrow keys, + and −.

import { download, element } from "./dom.js";

/** A picture is shown whole if that takes no smaller scale than the first, relative to the page's text; else at the second. */
const [LEGIBLE, READABLE] = [0.52, 0.75];

/** Pixels that the pointer may move in a click. */
const SLACK = 5;

/** The scale that the user gave each picture. It stays when the picture is drawn again. */
const scales = /** @type {Map<string, number>} */ (new Map());

/**
 * Nothing is measured until every picture has its buttons, so that the page is laid out once.
 * @param {HTMLElement[]} figures
 */
export function enliven(figures) {
  const unit = parseFloat(getComputedStyle(document.documentElement).fontSize) / 14;
  figures.map((figure) => equip(figure, unit)).forEach((place) => place?.());
}

/**
 * @param {HTMLElement} figure
 * @param {number} unit the scale at which its text is as large as the page's
 * @returns {(() => void) | undefined} what gives the picture its first scale and place
 */
function equip(figure, unit) {
  const [svg, name] = [figure.querySelector("svg"), figure.dataset.name ?? "picture"];
  if (!svg) return undefined;
  const [source, width, height] = [svg.outerHTML, svg.width.baseVal.value, svg.height.baseVal.value];
  const fitting = () => Math.min(figure.clientWidth / width, figure.clientHeight / height, 1.3 * unit);
  let [x, y, scale] = [0, 0, 1];

  /** @type {(dx: number, dy: number) => void} */
  const pan = (dx, dy) => {
    [x, y] = [x + dx, y + dy];
    svg.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
  };
  /** @type {(factor: number, aboutX?: number, aboutY?: number) => void} */
  const zoom = (factor, aboutX = figure.clientWidth / 2, aboutY = figure.clientHeight / 2) => {
    const allowed = Math.min(Math.max(scale * factor, fitting() / 2), 5) / scale;
    scales.set(name, (scale *= allowed));
    pan((aboutX - x) * (1 - allowed), (aboutY - y) * (1 - allowed));
  };
  /** @param {Element | null} node to bring to the middle, as far as that leaves no empty margin */
  const centre = (node) => {
    const box = node instanceof SVGGraphicsElement ? node.getBBox() : { x: 0, y: 0, width, height: 0 };
    /** @type {(room: number, whole: number, middle: number) => number} */
    const place = (room, whole, middle) => (whole <= room ? (room - whole) / 2 : Math.min(0, Math.max(room - whole, room / 2 - middle)));
    x = place(figure.clientWidth, width * scale, (box.x + box.width / 2) * scale);
    y = place(figure.clientHeight, height * scale, (box.y + box.height / 2) * scale);
    pan(0, 0);
  };
  const fit = () => {
    scales.set(name, (scale = fitting()));
    centre(null);
  };

  /** @type {(text: string, ariaLabel: string, onclick: () => void) => HTMLElement} */
  const tool = (text, ariaLabel, onclick) => element("button", { type: "button", ariaLabel, title: ariaLabel, onclick }, text);
  const tools = [
    tool("−", "Zoom out", () => zoom(0.8)),
    tool("+", "Zoom in", () => zoom(1.25)),
    tool("Fit", "Show all of it", fit),
    tool("SVG", "Save the picture", () => download(`${name}.svg`, source)),
  ];
  figure.append(element("div", { className: "tools" }, ...tools));
  Object.assign(figure, { tabIndex: 0, ariaLabel: `The ${name}. Arrow keys move it, and plus and minus zoom.` });

  figure.addEventListener("wheel", (event) => {
    event.preventDefault();
    const frame = figure.getBoundingClientRect();
    zoom(Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY), 100) / 600), event.clientX - frame.x, event.clientY - frame.y);
  });
  figure.addEventListener("keydown", (event) => {
    /** @type {Record<string, () => void>} */
    const keys = {
      ArrowLeft: () => pan(60, 0), ArrowRight: () => pan(-60, 0), ArrowUp: () => pan(0, 60), ArrowDown: () => pan(0, -60),
      "+": () => zoom(1.25), "=": () => zoom(1.25), "-": () => zoom(0.8),
    };
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  // The browser would scroll to a state that gets the focus, and that would add to the panning.
  figure.addEventListener("scroll", () => figure.scrollTo(0, 0));
  svg.addEventListener("focusin", ({ target }) => target instanceof Element && target.matches(":focus-visible") && centre(target));
  drag(figure, pan);
  return () => {
    scale = scales.get(name) ?? (fitting() >= LEGIBLE * unit ? fitting() : READABLE * unit);
    centre(svg.querySelector(".current") ?? svg.querySelector(".node"));
  };
}

/** Forgets how far the pictures were zoomed. */
export function resetZoom() {
  scales.clear();
}

/**
 * Once the pointer has moved it is captured, so that letting go is no click on a state.
 * @param {HTMLElement} figure
 * @param {(dx: number, dy: number) => void} pan
 */
function drag(figure, pan) {
  let last = /** @type {PointerEvent | null} */ (null);
  figure.addEventListener("pointerdown", (event) => (last = event));
  figure.addEventListener("pointermove", (event) => {
    if (!last || !event.buttons) return;
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
    if (!figure.hasPointerCapture(event.pointerId) && Math.hypot(dx, dy) < SLACK) return;
    figure.setPointerCapture(event.pointerId);
    pan(dx, dy);
    last = event;
  });
}
