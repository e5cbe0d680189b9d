// The charts with an x axis along the bottom and values above it: bars, stacks, lines, points, bands and boxes.
import { colour } from '../common/theme.js';
import { isTime } from '../common/words.js';
import { ascending, largest, valuesOf } from '../data/chart.js';
import { groupsOf } from '../data/groups.js';
import { partOf } from '../data/sentences.js';
import { DAY_MILLIS, axis, bandColour, bottomAxis, hover, millis, plain, valueAxis } from './axes.js';

// A bar for a part of a period is hatched.
function barStyle(group, values, areParts) {
  const color = colour(group.colourName);
  const pattern = { shape: areParts.map(isPart => (isPart ? '/' : '')), fillmode: 'overlay', fgcolor: colour('card') };
  return { type: 'bar', marker: { color, ...(areParts.includes(true) ? { pattern } : {}) } };
}

export function barChart(chart, rows) {
  return seriesChart(chart, rows, barStyle, { bargap: gapBetweenBars(rows.length) });
}

// The gap is a share of each bar's room. Few bars get a wide gap, so that they do not become blocks.
function gapBetweenBars(barCount) {
  if (barCount > 40) {
    return 0.1;
  }

  return barCount > 4 ? 0.25 : 0.5;
}

export function stackedChart(chart, rows) {
  return seriesChart(chart, rows, barStyle, { barmode: 'relative', bargap: 0.15 });
}

export function lineChart(chart, rows) {
  return seriesChart(chart, rows, lineStyle);
}

export function pointChart(chart, rows) {
  return seriesChart(chart, rows, group => ({
    mode: 'markers',
    marker: { color: colour(group.colourName), size: markerSizes(chart, rows, group.rows), opacity: 0.8 },
  }));
}

// A line, and a shaded band between its lower and upper bounds.
export function bandChart(chart, rows) {
  const [value, lower, upper] = chart.y;
  const lineOf = column => ({ x: valuesOf(rows, chart.x), y: valuesOf(rows, column), mode: 'lines' });
  const boundOf = column => ({ ...lineOf(column), line: { width: 0 }, hoverinfo: 'skip' });
  const bandName = plain(`${lower.title} to ${upper.title.toLowerCase()}`);
  return {
    traces: [
      { ...boundOf(lower), showlegend: false },
      { ...boundOf(upper), fill: 'tonexty', fillcolor: bandColour(), name: bandName },
      { ...lineOf(value), ...hover(chart, rows), line: { color: colour('blue'), width: 2 }, name: plain(value.title) },
    ],
    layout: { xaxis: axis(chart.x), yaxis: { ...valueAxis(chart, rows), rangemode: 'tozero' } },
  };
}

export function boxChart(chart, rows) {
  const x = bottomAxis({ ...chart.x, format: 'text' }, rows);
  const [lowerfence, q1, median, q3, upperfence] = chart.y.map(column => valuesOf(rows, column));
  const box = {
    type: 'box',
    x: rows.map(x.at),
    lowerfence,
    q1,
    median,
    q3,
    upperfence,
    line: { color: colour('blue'), width: 1.5 },
    fillcolor: bandColour(),
    hoverinfo: 'y',
  };
  return { traces: [box], layout: { xaxis: x.axis, yaxis: valueAxis(chart, rows) } };
}

// One trace for each group of rows. `style` gives the trace's look, from the group, its values, and
// which of them are for a part of a period.
function seriesChart(chart, rows, style, layout = {}) {
  const x = bottomAxis(chart.x, rows);
  const traces = groupsOf(chart, rows).map(group => {
    const drawn = chart.kind === 'lines' ? withGaps(chart, group.rows) : group.rows;
    const values = valuesOf(drawn, group.column);
    const areParts = drawn.map(row => partOf(chart, row) !== null);
    const look = style(group, values, areParts);
    return { name: plain(group.name), x: drawn.map(x.at), y: values, ...hover(chart, drawn), ...look };
  });
  return {
    traces,
    layout: {
      xaxis: x.axis,
      yaxis: { ...valueAxis(chart, rows), rangemode: 'tozero' },
      showlegend: Boolean(chart.series) || traces.length > 1,
      shapes: chart.hasDiagonal ? [diagonal(chart, rows)] : [],
      ...layout,
    },
  };
}

// A line must not bridge a period that has no data, so a row of nulls goes wherever a step in time is unusually long.
export function withGaps(chart, givenRows) {
  if (chart.x.format === 'hour') {
    return withGapsWhere(givenRows, (row, before) => row[chart.x.place] - before[chart.x.place] > 1);
  }

  if (!isTime(chart.x)) {
    return givenRows;
  }

  const timeOf = row => millis(row[chart.x.place] ?? '');
  const rows = givenRows.toSorted((first, second) => timeOf(first) - timeOf(second));
  const times = rows.map(timeOf);
  const steps = times.slice(1).map((time, place) => time - times[place]);
  const medianStep = steps.toSorted(ascending)[Math.floor(steps.length / 2)];
  const longestUsualDays = chart.x.format === 'month' ? 31 : 7;
  const longestBridged = 1.5 * Math.min(medianStep, longestUsualDays * DAY_MILLIS);
  return withGapsWhere(rows, (row, before) => timeOf(row) - timeOf(before) > longestBridged);
}

function withGapsWhere(rows, isApart) {
  return rows.flatMap((row, place) =>
    place > 0 && isApart(row, rows[place - 1]) ? [row.map(() => null), row] : [row],
  );
}

// A short line marks every point. A long one marks only the points with no neighbour, which no line would show.
// A point for a part of a period is always marked, with an open circle.
export function lineStyle(group, values, areParts = []) {
  const markerSize = 6;
  const isShort = values.length < 32;
  const isDense = values.length > 600;
  const isAlone = place => (values[place - 1] ?? values[place + 1] ?? null) === null;
  const size = values.map((_, place) => (isShort || isAlone(place) || areParts[place] ? markerSize : 0));
  const symbol = values.map((_, place) => (areParts[place] ? 'circle-open' : 'circle'));
  return {
    mode: size.includes(markerSize) ? 'lines+markers' : 'lines',
    line: { color: colour(group.colourName), width: isDense ? 1 : 2 },
    marker: { size, symbol, opacity: 1, line: { width: 0 } },
  };
}

// The dashed line on which y equals x.
function diagonal(chart, rows) {
  const values = [...valuesOf(rows, chart.x), ...valuesOf(rows, chart.y[0])];
  const low = Math.min(...values);
  const high = Math.max(...values);
  return {
    type: 'line',
    layer: 'below',
    x0: low,
    y0: low,
    x1: high,
    y1: high,
    line: { color: colour('grey'), width: 1, dash: 'dash' },
  };
}

// The diameters of a group's markers, in pixels. The area grows with the size column, up to its largest in all rows.
function markerSizes(chart, allRows, groupRows) {
  const narrowest = 4;
  const widest = 20;
  if (!chart.size) {
    return 8;
  }

  const most = largest(valuesOf(allRows, chart.size));
  if (!most) {
    return 9;
  }

  const diameter = value => narrowest + (widest - narrowest) * Math.sqrt(Math.max(0, value) / most);
  return valuesOf(groupRows, chart.size).map(diameter);
}
