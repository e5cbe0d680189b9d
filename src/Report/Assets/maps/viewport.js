// The part of the city that a map shows, and the buttons, keys and gestures that move it.
import { button, element } from '../common/dom.js';

const METRES_PER_DEGREE = 111_320;
const LEAST_SPAN_METRES = 1500;
const PADDING_PIXELS = 28;
const ZOOM_STEP = 1.8;
const LEAST_ZOOM = 1 / 8;
const MOST_ZOOM = 200;
const ARROW_PIXELS = 60;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

// A place is [longitude, latitude]. On the ground it is metres east and south of the first place, and on the screen
// those metres times `scale`, plus `shift`.
export class Viewport {
  constructor(places, width, height) {
    Object.assign(this, { width, height, origin: places[0], onchange: () => {} });
    const points = places.map(place => this.ground(place));
    const [left, right] = range(points.map(point => point[0]));
    const [top, bottom] = range(points.map(point => point[1]));
    const fit = (pixels, metres) => (pixels - 2 * PADDING_PIXELS) / Math.max(metres, LEAST_SPAN_METRES);
    const scale = Math.min(fit(width, right - left), fit(height, bottom - top));
    this.home = { scale, shift: [(width - scale * (left + right)) / 2, (height - scale * (top + bottom)) / 2] };
    Object.assign(this, this.home);
  }

  ground([longitude, latitude]) {
    const [firstLongitude, firstLatitude] = this.origin;
    const narrowing = Math.cos((firstLatitude * Math.PI) / 180);
    return [
      (longitude - firstLongitude) * METRES_PER_DEGREE * narrowing,
      (firstLatitude - latitude) * METRES_PER_DEGREE,
    ];
  }

  screen(place) {
    const [x, y] = this.ground(place);
    return [x * this.scale + this.shift[0], y * this.scale + this.shift[1]];
  }

  get isZoomedIn() {
    return this.scale > this.home.scale;
  }

  pan(right, down) {
    this.shift = [this.shift[0] + right, this.shift[1] + down];
    this.onchange();
  }

  // The point at these pixels stays where it is.
  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const scale = Math.min(Math.max(this.scale * factor, this.home.scale * LEAST_ZOOM), this.home.scale * MOST_ZOOM);
    const change = scale / this.scale;
    this.shift = [x - (x - this.shift[0]) * change, y - (y - this.shift[1]) * change];
    this.scale = scale;
    this.onchange();
  }

  reset() {
    Object.assign(this, this.home);
    this.onchange();
  }
}

function range(values) {
  return [
    values.reduce((least, value) => Math.min(least, value)),
    values.reduce((most, value) => Math.max(most, value)),
  ];
}

export function pointerAt(node, event) {
  const box = node.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

export function zoomButtons(viewport) {
  return element(
    'div',
    { className: 'zoom' },
    button('+', () => viewport.zoom(ZOOM_STEP), { ariaLabel: 'Zoom in' }),
    button('−', () => viewport.zoom(1 / ZOOM_STEP), { ariaLabel: 'Zoom out' }),
    button('⌂', () => viewport.reset(), { ariaLabel: 'Show all' }),
  );
}

// The wheel zooms only with Ctrl, and a finger drags only a map that is zoomed in, so that the page still scrolls.
export function addGestures(svg, viewport) {
  const pressed = new Map();
  svg.onpointerdown = event => pressed.set(event.pointerId, pointerAt(svg, event));
  svg.onpointerup = svg.onpointercancel = svg.onpointerleave = event => pressed.delete(event.pointerId);
  svg.ondblclick = event => viewport.zoom(ZOOM_STEP, pointerAt(svg, event));
  svg.addEventListener('pointermove', event => drag(viewport, pressed, event.pointerId, pointerAt(svg, event)));
  svg.onwheel = event => {
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      viewport.zoom(event.deltaY < 0 ? 1.25 : 0.8, pointerAt(svg, event));
    }
  };
  svg.onkeydown = event => {
    const factor = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP }[event.key];
    if (event.key in ARROWS) {
      event.preventDefault();
      viewport.pan(...ARROWS[event.key].map(direction => direction * ARROW_PIXELS));
    } else if (factor) {
      viewport.zoom(factor);
    }
  };
}

// One pointer pans, and two pinch.
function drag(viewport, pressed, pointerId, now) {
  const before = pressed.get(pointerId);
  if (!before) {
    return;
  }

  pressed.set(pointerId, now);
  const [, other] = [...pressed].find(([id]) => id !== pointerId) ?? [];
  if (other) {
    const distanceTo = point => Math.hypot(point[0] - other[0], point[1] - other[1]) || 1;
    viewport.zoom(distanceTo(now) / distanceTo(before), other);
  } else {
    viewport.pan(now[0] - before[0], now[1] - before[1]);
  }
}
