// The layer of a map of zones: each row shades the zone that x names.
import { valuesOf } from '../data/chart.js';
import { placesOf, shape } from './land.js';
import { zoneShades } from './shades.js';

export function zoneLayer(chart, allRows, geography) {
  const zones = new Map(geography.zones.map(zone => [zone.id, zone]));
  const rows = allRows.filter(row => zones.has(row[chart.x.place]) && row[chart.colour.place] !== null);
  const { fillOf, legend } = zoneShades(chart.colour, valuesOf(rows, chart.colour));
  const ringsOf = row => zones.get(row[chart.x.place]).rings;
  const rowsByNode = new Map();
  return {
    places: rows.flatMap(row => ringsOf(row).flatMap(placesOf)),
    legend,
    groundNodes(viewport) {
      for (const row of rows) {
        const node = shape('zone', ringsOf(row), viewport);
        node.style.fill = fillOf(row[chart.colour.place]);
        rowsByNode.set(node, row);
      }

      return [...rowsByNode.keys()];
    },
    rowAt: (point, node) => rowsByNode.get(node),
  };
}
