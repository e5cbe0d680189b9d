// Words a chart's rows: single values, the sentence above it, and which of its periods are held only in part.
import { counted, isNumber, listed, words } from '../common/words.js';

const MOST_LISTED_PARTS = 4;

// The day on which the clocks go forward has 23 hours.
const FEWEST_HOURS_OF_A_DAY = 23;

// Such as "17 of 31 days", or null where the row's period is whole.
export function partOf(chart, row) {
  const held = chart.held ? row[chart.held.place] : null;
  const period = chart.x ? row[chart.x.place] : null;
  if (held === null || period === null) {
    return null;
  }

  if (chart.x.format === 'day') {
    return held < FEWEST_HOURS_OF_A_DAY ? `${held} of 24 hours` : null;
  }

  const days = daysOf(chart.x, String(period));
  return held < days ? `${held} of ${days} days` : null;
}

function daysOf(column, period) {
  const year = Number(period.slice(0, 4));
  const daysOfMonth = month => new Date(Date.UTC(year, month, 0)).getUTCDate();
  const daysWithoutFebruary = 337;
  return column.format === 'year' ? daysWithoutFebruary + daysOfMonth(2) : daysOfMonth(Number(period.slice(5, 7)));
}

// A part of a period says so wherever it is named.
export function valueWords(chart, column, row, scale) {
  const text = words(column, row[column.place], scale);
  const part = column === chart.x ? partOf(chart, row) : null;
  return part ? `${text} (${part})` : text;
}

// Replaces each {column} in the text with its value in the row.
export function fill(chart, text, row) {
  return text.replace(/\{(\w+)\}/g, (placeholder, name) => {
    const column = chart.find(name);
    return column ? valueWords(chart, column, row) : placeholder;
  });
}

// The chart's finding, from the row with the highest or lowest value of a column, or else from the first.
export function answerOf(chart, rows) {
  if (!chart.answer) {
    return null;
  }

  const { text, highest, lowest } = chart.answer;
  const column = chart.find(highest ?? lowest);
  const known = column ? rows.filter(row => row[column.place] !== null) : [];
  const beats = (row, best) =>
    highest ? row[column.place] > best[column.place] : row[column.place] < best[column.place];
  return fill(
    chart,
    text,
    known.reduce((best, row) => (beats(row, best) ? row : best), known[0] ?? rows[0]),
  );
}

export function partsNote(chart, rows) {
  const parts = [...new Set(rows.filter(row => partOf(chart, row)).map(row => valueWords(chart, chart.x, row)))];
  if (parts.length === 0) {
    return null;
  }

  const more = parts.length - MOST_LISTED_PARTS;
  const named = more > 0 ? [...parts.slice(0, MOST_LISTED_PARTS), `${more} more`] : parts;
  return `The data covers only a part of ${listed(named)}.`;
}

// A line needs three points to show a trend, and any other chart with an axis needs two. Null where there is enough.
export function tooLittleSentence(chart, rows) {
  const fewest = { lines: 3, band: 3, points: 2, bars: 2, stack: 2, heatmap: 2 }[chart.kind] ?? 0;
  const shown = chart.kind === 'heatmap' ? rows : [...new Map(rows.map(row => [row[chart.x?.place], row])).values()];
  if (shown.length >= fewest) {
    return null;
  }

  const names = listed(shown.map(row => valueWords(chart, chart.x, row)));
  const values = isNumber(chart.x) ? `${counted(shown.length, 'value')} of “${chart.x.title}”` : names;
  return `There is too little data for a chart: only ${values}.`;
}

// The lines of a tooltip, each a title and a value.
export function rowLines(chart, row, columns = chart.columns) {
  const coordinates = ['map', 'zones', 'flows'].includes(chart.kind) ? [chart.x, ...chart.y, ...chart.ends] : [];
  return columns
    .filter(column => column !== chart.pick && !coordinates.includes(column))
    .map(column => ({ column, title: fill(chart, column.title, row), value: valueWords(chart, column, row) }));
}
