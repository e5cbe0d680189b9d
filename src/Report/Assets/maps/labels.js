// Names the first markers of a map, each in the nearest spot where it covers no marker and no other name.
import { svgElement } from '../common/dom.js';

const LETTER_PIXELS = 6.8;
const LINE_PIXELS = 16;
const GAPS = [6, 20, 40, 70, 110, 160];
const DIRECTIONS = [0, 4, 1, 7, 3, 5, 2, 6].map(eighth => [
  Math.cos((eighth * Math.PI) / 4),
  Math.sin((eighth * Math.PI) / 4),
]);

// The zoom buttons stand in this corner.
const BUTTONS = { left: 0, top: 0, right: 48, bottom: 112 };

// A marker has `x`, `y` and `radius` in pixels. A name for which there is no room is left out.
export function labels(named, markers, viewport) {
  const taken = [BUTTONS, ...markers.map(boxOfMarker)];
  const isOnMap = box => box.left >= 0 && box.top >= 0 && box.right <= viewport.width && box.bottom <= viewport.height;
  const nodes = [];
  for (const marker of named.filter(marker => isOnMap(boxOfMarker(marker)))) {
    const box = spots(marker).find(spot => isOnMap(spot) && !taken.some(other => overlap(spot, other)));
    if (box) {
      taken.push(box);
      nodes.push(label(marker, box));
    }
  }

  return nodes;
}

function boxOfMarker({ x, y, radius }) {
  return { left: x - radius, top: y - radius, right: x + radius, bottom: y + radius };
}

function overlap(first, second) {
  return (
    first.left < second.right && second.left < first.right && first.top < second.bottom && second.top < first.bottom
  );
}

// Each spot touches the end of a line from the marker, with its nearest side or corner.
function spots(marker) {
  const width = marker.name.length * LETTER_PIXELS;
  const spot = (gap, [right, down]) => {
    const end = [marker.x + right * (marker.radius + gap), marker.y + down * (marker.radius + gap)];
    const left = end[0] + ((Math.round(right) - 1) * width) / 2;
    const top = end[1] + ((Math.round(down) - 1) * LINE_PIXELS) / 2;
    return { left, top, right: left + width, bottom: top + LINE_PIXELS, end };
  };
  return GAPS.flatMap(gap => DIRECTIONS.map(direction => spot(gap, direction)));
}

function label(marker, box) {
  const [x2, y2] = box.end;
  const middle = { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
  const line = svgElement('line', { x1: marker.x, y1: marker.y, x2, y2 });
  return svgElement('g', { class: 'label' }, line, svgElement('text', middle, marker.name));
}
