// Turns the reader's choices into a chart's selection: the one list of rows that its picture, its sentence, its table
// and its download all show.
import { distinct, grouped } from './chart.js';
import { combined } from './totals.js';

// `narrowing` has the period (`from` and `to`) and the chosen `values` of the page's filters.
export function select(chart, narrowing, choices) {
  const narrowed = chart.rows.filter(row => isInPeriod(chart, row, narrowing) && hasValues(chart, row, narrowing));
  const summed = chart.isSummed ? sorted(chart, combined(chart, narrowed)) : narrowed;
  const rows = summed.filter(row => isLargeEnough(chart, row));
  if (!chart.pick) {
    return { rows: rows.slice(0, chart.top) };
  }

  // A value that another chart offered is kept even where this one lacks it, so that no two charts differ in silence.
  const options = distinct(rows, chart.pick);
  const isPicked = value => String(value) === choices.get(chart.pick.name);
  const picked = choices.has(chart.pick.name) ? options.find(isPicked) : firstPick(chart, rows);
  return { rows: rows.filter(row => row[chart.pick.place] === picked).slice(0, chart.top), options, picked };
}

// The rows' order decides. Among a few values with labels, one with next to no rows gives way to the fullest.
function firstPick(chart, rows) {
  const groups = grouped(rows, row => row[chart.pick.place]);
  const ranked = chart.pick.labels.size > 0 ? groups.sort((first, second) => second.length - first.length) : groups;
  return ranked[0]?.[0][chart.pick.place];
}

// The rows of a live page have no month and no hidden filter, because the database has narrowed them.
function isInPeriod(chart, row, { from, to }) {
  if (!chart.month || (!from && !to)) {
    return true;
  }

  const month = row[chart.month.place]?.slice(0, 7);
  return month !== undefined && (!from || month >= from.slice(0, 7)) && (!to || month <= to.slice(0, 7));
}

function hasValues(chart, row, { values, isDone }) {
  return (
    isDone || chart.follows.every(name => !values.has(name) || String(row[chart.find(name).place]) === values.get(name))
  );
}

function isLargeEnough(chart, row) {
  return Object.entries(chart.atLeast ?? {}).every(([name, least]) => row[chart.find(name).place] >= least);
}

function sorted(chart, rows) {
  const keys = chart.orderBy.map(name => ({
    place: chart.find(name.replace(/^-/, '')).place,
    sign: name.startsWith('-') ? -1 : 1,
  }));
  return rows.sort((first, second) => {
    const key = keys.find(({ place }) => first[place] !== second[place]);
    return key ? key.sign * compare(first[key.place], second[key.place]) : 0;
  });
}

// NULL is the lowest value, as in T-SQL.
function compare(first, second) {
  if (first === null || second === null) {
    return first === null ? -1 : 1;
  }

  return typeof first === 'string' ? first.localeCompare(second, 'en') : first - second;
}
