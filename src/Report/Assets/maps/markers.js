// The layer of a map of stations: a circle for each row, at its longitude (x) and latitude (y).
import { setAttributes, svgElement } from '../common/dom.js';
import { groupLegend } from '../common/legend.js';
import { words } from '../common/words.js';
import { largest, valuesOf } from '../data/chart.js';
import { groupsOf } from '../data/groups.js';
import { labels } from './labels.js';
import { markerShades } from './shades.js';

const FULL_WIDTH = 600;
const SMALLEST_RADIUS = 2;
const LEAST_REACH = 8;
const MOST_LABELS = 3;

export function markerLayer(chart, allRows, geography, width) {
  const needed = [chart.x, chart.y[0], chart.colour].filter(Boolean);
  const rows = allRows.filter(row => needed.every(column => row[column.place] !== null));
  const { fillOf, strengthOf, legend } = fillsOf(chart, rows);
  const radiusOf = radiiOf(chart, rows, width);
  const [nameColumn] = chart.details;
  const markers = rows.map(row => ({
    row,
    place: [row[chart.x.place], row[chart.y[0].place]],
    radius: radiusOf(row),
    name: nameColumn && words(nameColumn, row[nameColumn.place]),
    node: svgElement('circle', { class: 'marker', r: radiusOf(row), style: `fill: ${fillOf(row)}` }),
  }));

  // Later circles cover earlier ones, so the largest go last, and among equals the strongest colours.
  const strength = marker => strengthOf(marker.row);
  const drawn = markers.toSorted((first, second) => first.radius - second.radius || strength(first) - strength(second));
  const names = svgElement('g');
  return {
    places: markers.map(marker => marker.place),
    legend,
    screenNodes: [...drawn.map(marker => marker.node), names],
    move(viewport) {
      for (const marker of markers) {
        [marker.x, marker.y] = viewport.screen(marker.place);
        setAttributes(marker.node, { cx: marker.x.toFixed(1), cy: marker.y.toFixed(1) });
      }

      names.replaceChildren(...labels(nameColumn ? markers.slice(0, MOST_LABELS) : [], markers, viewport));
    },
    rowAt: point => markerAt(drawn, point)?.row,
  };
}

// The circle that the reader sees at the point, which is the topmost. Beside the circles, a small one that is near.
function markerAt(drawn, [x, y]) {
  const isWithin = (marker, reach) => Math.hypot(marker.x - x, marker.y - y) <= reach;
  return (
    drawn.findLast(marker => isWithin(marker, marker.radius)) ?? drawn.findLast(marker => isWithin(marker, LEAST_REACH))
  );
}

function fillsOf(chart, rows) {
  if (chart.colour) {
    const shades = markerShades(chart.colour, valuesOf(rows, chart.colour));
    const valueOf = row => row[chart.colour.place];
    return {
      fillOf: row => shades.fillOf(valueOf(row)),
      strengthOf: row => Math.abs(valueOf(row)),
      legend: shades.legend,
    };
  }

  const groups = groupsOf(chart, rows);
  const groupByRow = new Map(groups.flatMap(group => group.rows.map(row => [row, group])));
  return {
    fillOf: row => `var(--${groupByRow.get(row).colourName})`,

    // A rare colour must not be lost under a common one.
    strengthOf: row => -groupByRow.get(row).rows.length,
    legend: chart.series ? groupLegend(groups) : null,
  };
}

// The area grows with the size column. Circles shrink on a crowded map, and on a narrow one.
function radiiOf(chart, rows, width) {
  const isCrowded = rows.length > 300;
  const widest = (isCrowded ? 11 : 17) * Math.min(1, width / FULL_WIDTH);
  const most = chart.size ? largest(valuesOf(rows, chart.size)) : 0;
  if (most === 0) {
    return () => Math.max(SMALLEST_RADIUS, widest / 3.5);
  }

  return row => SMALLEST_RADIUS + (widest - SMALLEST_RADIUS) * Math.sqrt(Math.max(0, row[chart.size.place]) / most);
}
