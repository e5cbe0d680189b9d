// Shades for the values of a map's colour column. Each function returns `fillOf(value)` and a legend.
import { legend } from '../common/legend.js';
import { words } from '../common/words.js';
import { ascending } from '../data/chart.js';

// The shares of the zones that lie below each step. The steps are closer at the top, where the values differ most.
const ZONE_STEPS = [0.3, 0.55, 0.75, 0.9, 0.97];

const mix = (from, to, share) => `color-mix(in oklab, var(--${to}) ${Math.round(share * 100)}%, var(--${from}))`;
const rising = share => (share < 0.5 ? mix('low', 'middle', share * 2) : mix('middle', 'high', share * 2 - 1));

export function markerShades(column, values) {
  const legendOf = (fillOf, stops) =>
    legend(
      stops.map(value => ({ name: words(column, value, stops.at(-1)), fill: fillOf(value) })),
      column.title,
    );

  // A share, such as a probability, always has the whole scale, so that a colour means the same on every map.
  if (column.format === 'share' && values.every(value => value >= 0 && value <= 1)) {
    return { fillOf: rising, legend: legendOf(rising, [0, 0.25, 0.5, 0.75, 1]) };
  }

  // The scale ends at the 90th percentile, so that a few extreme values do not make the rest pale.
  const end = values.map(Math.abs).sort(ascending)[Math.floor(values.length * 0.9)] || 1;
  const fillOf = value => mix('faint', value < 0 ? 'red' : 'blue', Math.min(1, Math.abs(value) / end));
  return { fillOf, legend: legendOf(fillOf, [-end, -end / 2, 0, end / 2, end]) };
}

export function zoneShades(column, values) {
  const sorted = values.toSorted(ascending);
  const starts = [...new Set([0, ...ZONE_STEPS].map(share => sorted[Math.floor(sorted.length * share)]))];
  const fillOfStep = step => rising(starts.length === 1 ? 0.5 : 0.06 + (0.94 * step) / (starts.length - 1));
  const items = starts.map((start, step) => ({ name: `from ${words(column, start)}`, fill: fillOfStep(step) }));
  return {
    fillOf: value => fillOfStep(starts.findLastIndex(start => value >= start)),
    legend: legend(items, column.title),
  };
}
