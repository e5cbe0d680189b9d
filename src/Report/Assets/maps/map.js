// Draws a map in SVG. It has no tiles, so it needs no network.
//
// Each kind of map is a layer over the land. A layer has the `places` to fit into view, a `legend`, and `rowAt`, which
// finds the row under the pointer. Its `groundNodes` grow with the zoom, and its `screenNodes` keep their size and are
// put in place by `move`.
import { element, svgElement } from '../common/dom.js';
import { rowLines } from '../data/sentences.js';
import { flowLayer } from './flows.js';
import { boroughOutlines, isNearNewYork, landShapes } from './land.js';
import { markerLayer } from './markers.js';
import { Viewport, addGestures, pointerAt, zoomButtons } from './viewport.js';
import { zoneLayer } from './zones.js';

const LAYERS = { map: markerLayer, zones: zoneLayer, flows: flowLayer };
const TOOLTIP_GAP = 14;

export const isMap = chart => chart.kind in LAYERS;

// Why the rows cannot be put on a map, or null.
export function unmappedSentence(chart, rows, geography) {
  const needsZones = chart.kind === 'zones' || chart.ends.length === 2;
  if (needsZones && geography.zones.length === 0) {
    return "The map needs the zones' shapes. Load TLC's taxi_zones.zip to see it.";
  }

  return LAYERS[chart.kind](chart, rows, geography, 0).places.length === 0 ? 'No row has a place on the map.' : null;
}

export function drawMap(plot, chart, rows, { geography, linked }) {
  const width = plot.clientWidth;
  const height = width < 500 ? 440 : 600;
  const layer = LAYERS[chart.kind](chart, rows, geography, width);
  const viewport = new Viewport(layer.places, width, height);
  const hasShores = isNearNewYork(layer.places[0]);
  const ground = svgElement(
    'g',
    {},
    ...(hasShores ? landShapes(geography, viewport) : []),
    ...(layer.groundNodes?.(viewport) ?? []),
    ...boroughOutlines(geography, viewport),
  );
  const attributes = { width, height, tabindex: 0, class: hasShores ? 'water' : 'dry' };
  const svg = svgElement('svg', attributes, ground, ...(layer.screenNodes ?? []));
  svg.ariaLabel = `${chart.title}. The arrow keys move the map, and plus and minus zoom it.`;

  const tooltip = element('div', { className: 'tooltip', hidden: true });
  viewport.onchange = () => {
    ground.setAttribute('transform', `translate(${viewport.shift}) scale(${viewport.scale})`);
    svg.classList.toggle('zoomed', viewport.isZoomedIn);
    tooltip.hidden = true;
    layer.move?.(viewport);
  };
  viewport.onchange();
  addGestures(svg, viewport);
  addTooltip(svg, tooltip, layer, row => tooltipLines(chart, row, linked));

  const frame = element('div', { className: 'frame' }, svg, zoomButtons(viewport), tooltip);
  const shoresNote = hasShores ? element('p', { className: 'note' }, shoresSentence(geography)) : null;
  plot.replaceChildren(...[layer.legend, frame, shoresNote].filter(Boolean));
}

function shoresSentence(geography) {
  return geography.zones.length > 0
    ? 'The shores outside the city are approximate.'
    : "The shores are approximate. Load TLC's taxi_zones.zip for the city's true outlines.";
}

function tooltipLines(chart, row, linked) {
  return rowLines(chart, row).map(({ column, title, value }) =>
    element('div', {}, `${title}: `, element('b', {}, linked(column, row[column.place], value))),
  );
}

// The tooltip follows the pointer. A click or a tap pins it, so that a link in it can be reached.
function addTooltip(svg, tooltip, layer, linesOf) {
  function show(event, isPinned) {
    const [x, y] = pointerAt(svg, event);
    const row = layer.rowAt([x, y], event.target);
    tooltip.hidden = !row;
    tooltip.classList.toggle('pinned', isPinned);
    if (row) {
      tooltip.replaceChildren(...linesOf(row));
      tooltip.style.left = `${Math.max(0, Math.min(x + TOOLTIP_GAP, svg.clientWidth - tooltip.offsetWidth))}px`;
      tooltip.style.top = `${y > svg.clientHeight / 2 ? y - TOOLTIP_GAP - tooltip.offsetHeight : y + TOOLTIP_GAP}px`;
    }
  }

  const isPinned = () => !tooltip.hidden && tooltip.classList.contains('pinned');
  svg.addEventListener('click', event => show(event, true));
  svg.addEventListener('pointermove', event => isPinned() || show(event, false));
  svg.addEventListener('pointerleave', () => (tooltip.hidden = !isPinned()));
}
