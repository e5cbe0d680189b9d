// Splits a chart's rows into named and coloured groups: one for each value of its series, or else for each column of y.
import { COLOUR_NAMES } from '../common/theme.js';
import { words } from '../common/words.js';
import { distinct } from './chart.js';

const usualColour = place => COLOUR_NAMES[place % COLOUR_NAMES.length];

export function groupsOf(chart, rows) {
  if (!chart.series) {
    return chart.y.map((column, place) => ({
      name: column.title,
      colourName: column.colours?.['*'] ?? usualColour(place),
      column,
      rows,
    }));
  }

  // A value has the same colour in every selection.
  return distinct(chart.rows, chart.series)
    .map((value, place) => ({
      name: words(chart.series, value),
      colourName: chart.series.colours?.[value] ?? usualColour(place),
      column: chart.y[0],
      rows: rows.filter(row => row[chart.series.place] === value),
    }))
    .filter(group => group.rows.length > 0);
}
