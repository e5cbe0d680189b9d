// Combines the rows of a summed chart that differ only in their month or in a filter that is left open.
import { grouped, valuesOf } from './chart.js';

const sum = values => values.reduce((total, value) => total + value, 0);

const TOTALS = {
  sum,
  count: sum,
  min: values => values.reduce((least, value) => (value < least ? value : least)),
  max: values => values.reduce((most, value) => (value > most ? value : most)),
};

export function combined(chart, rows) {
  const isKey = column => !column.total || column.total === 'distinct';
  const isOrder = column => chart.orderBy.some(name => chart.find(name.replace(/^-/, '')) === column);
  const keys = chart.allColumns.filter(column => isKey(column) && (!column.isHidden || isOrder(column)));
  const groups = grouped(rows, row => JSON.stringify(keys.map(column => row[column.place])));
  return groups.map(group =>
    chart.allColumns.map(column => (isKey(column) ? group[0][column.place] : totalOf(chart, column, group))),
  );
}

function totalOf(chart, column, rows) {
  if (column === chart.held) {
    return daysHeld(chart, rows);
  }

  if (column.numerator) {
    return ratioOf(chart, column, rows);
  }

  const known = rows.filter(row => row[column.place] !== null);
  if (known.length <= 1) {
    return known[0]?.[column.place] ?? null;
  }

  return column.total === 'mean' ? meanOf(chart, column, known) : TOTALS[column.total](valuesOf(known, column));
}

function meanOf(chart, column, rows) {
  const weight = chart.find(column.weight);
  const weights = sum(valuesOf(rows, weight));
  return weights === 0 ? null : sum(rows.map(row => row[column.place] * row[weight.place])) / weights;
}

function ratioOf(chart, column, rows) {
  const [numerator, denominator] = [column.numerator, column.weight].map(name => sum(valuesOf(rows, chart.find(name))));
  return denominator === 0 ? null : numerator / denominator;
}

// A row has either one bit for each of its days in the month, or a count that the month's rows share.
function daysHeld(chart, rows) {
  const months = grouped(rows, row => row[chart.month?.place]);
  const daysOf = chart.held.name === 'report day bits' ? bitsInAny : TOTALS.max;
  return sum(months.map(month => daysOf(valuesOf(month, chart.held))));
}

function bitsInAny(values) {
  const bits = values.reduce((all, value) => all | value, 0);
  return bits.toString(2).replaceAll('0', '').length;
}
