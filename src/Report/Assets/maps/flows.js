// The layer of a map of flows: an arrow for each row, from one zone or station to another, as wide as its size.
import { svgElement } from '../common/dom.js';
import { legend } from '../common/legend.js';
import { words } from '../common/words.js';
import { largest, valuesOf } from '../data/chart.js';

const THINNEST = 1;
const WIDEST = 9;
const LOOP_RADIUS = 9;

// An arrow bends to its right by this share of its length, so that the two ways between two places stay apart.
const BEND = 0.18;

export function flowLayer(chart, rows, geography) {
  const endsOf = endsFinder(chart, geography);
  const most = largest(valuesOf(rows, chart.size)) || 1;
  const flows = rows
    .filter(row => endsOf(row).every(place => place?.every(degrees => degrees !== null)))
    .map(row => {
      const width = THINNEST + ((WIDEST - THINNEST) * row[chart.size.place]) / most;
      return { row, ends: endsOf(row), width, node: svgElement('path', { class: 'flow', 'stroke-width': width }) };
    })
    .sort((first, second) => first.width - second.width);
  const key = `The widest is ${words(chart.size, most)}. A ring ends where it began.`;
  return {
    places: flows.flatMap(flow => flow.ends),
    legend: legend([{ name: key, fill: 'var(--red)' }], chart.size.title),
    screenNodes: flows.map(flow => flow.node),
    move(viewport) {
      for (const flow of flows) {
        const [from, to] = flow.ends.map(place => viewport.screen(place));
        flow.node.setAttribute('d', String(from) === String(to) ? loop(from) : arrow(from, to, flow.width));
      }
    },
    rowAt: (point, node) => flows.find(flow => flow.node === node)?.row,
  };
}

// The ends are two zones, or the longitude and latitude of each.
function endsFinder(chart, geography) {
  const centres = new Map(geography.zones.map(zone => [zone.id, [zone.longitude, zone.latitude]]));
  return row => {
    const values = chart.ends.map(column => row[column.place]);
    return values.length === 2 ? values.map(id => centres.get(id)) : [values.slice(0, 2), values.slice(2)];
  };
}

function loop([x, y]) {
  const half = `a${LOOP_RADIUS},${LOOP_RADIUS} 0 1 0`;
  return `M${x - LOOP_RADIUS},${y}${half} ${2 * LOOP_RADIUS},0${half} ${-2 * LOOP_RADIUS},0`;
}

function arrow([fromX, fromY], [toX, toY], width) {
  const bend = [(fromX + toX) / 2 - (toY - fromY) * BEND, (fromY + toY) / 2 + (toX - fromX) * BEND];
  const backwards = Math.atan2(bend[1] - toY, bend[0] - toX);
  const barbLength = 5 + width;
  const barb = turn => [toX + barbLength * Math.cos(backwards + turn), toY + barbLength * Math.sin(backwards + turn)];
  return `M${fromX},${fromY}Q${bend} ${toX},${toY}M${barb(0.5)}L${toX},${toY}L${barb(-0.5)}`;
}
