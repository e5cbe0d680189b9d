// The forecast chart: the recent past, then the prediction within its band. It marks where the data ends, the days that
// are still to come, and special days such as holidays.
import { colour } from '../common/theme.js';
import { MONTHS } from '../common/words.js';
import { ascending, valuesOf } from '../data/chart.js';
import { DAY_MILLIS, USUAL_HEIGHT, axis, bandColour, hover, isNarrow, millis, plain, valueAxis } from './axes.js';
import { lineStyle, withGaps } from './series.js';

// A stretch with no rows is cut out of the axis when it is longer than this many steps and this many days.
const LONGEST_KEPT_HOLE = 3;

const isoTime = time => new Date(time).toISOString().slice(0, 19).replace('T', ' ');
const shortDay = time => `${new Date(time).getUTCDate()} ${MONTHS[new Date(time).getUTCMonth()]}`;

export function forecastChart(chart, rows, width) {
  const [actual, predicted, lower, upper] = chart.y;
  const timeOf = row => millis(row[chart.x.place]);
  const past = rows.filter(row => row[actual.place] !== null);
  const coming = rows.filter(row => row[predicted.place] !== null);
  const times = rows.map(timeOf).sort(ascending);
  const step = usualStep(times);
  const range = [times[0] - step / 2, times.at(-1) + step / 2];

  const dataEnd = past.length > 0 ? Math.max(...past.map(timeOf)) : null;
  const forecastStart = coming.length > 0 ? Math.min(...coming.map(timeOf)) : null;
  const cut = cutBetween(dataEnd, forecastStart, step);
  const asOf = chart.asOf ? rows[0][chart.asOf.place] : null;
  const guides = [
    dataEnd === null ? null : dataEndGuide(dataEnd, step),
    asOf === null || forecastStart === null ? null : aheadGuide(millis(asOf), forecastStart, range[1], step),
    cut ? cutGuide(cut) : null,
  ].filter(guide => guide !== null);

  const lineOf = (shown, column) => ({ x: valuesOf(shown, chart.x), y: valuesOf(shown, column) });
  const boundOf = column => ({ ...lineOf(coming, column), mode: 'lines', line: { width: 0 }, hoverinfo: 'skip' });
  const valueOf = (shown, column, colourName) => ({
    ...lineOf(shown, column),
    ...lineStyle({ colourName }, valuesOf(shown, column)),
    ...hoverOfKnown(chart, shown),
    name: plain(column.title),
  });
  const band = [
    { ...boundOf(lower), showlegend: false },
    { ...boundOf(upper), fill: 'tonexty', fillcolor: bandColour(), name: 'Interval' },
  ];
  const font = { size: 11, color: colour('ink') };
  return {
    traces: [
      ...(coming.length === 1 ? [intervalBar(chart, coming[0])] : band),
      valueOf(past.length > 0 ? withGaps(chart, past) : [], actual, 'ink'),
      ...(chart.marks ? [markedDays(chart, rows)] : []),
      valueOf(coming, predicted, 'blue'),
    ],
    layout: {
      height: isNarrow(width) ? 340 : USUAL_HEIGHT + 30,
      xaxis: timeAxis(chart.x, range, cut, times, width),

      // The labels of the guides stand in a strip above the lines.
      yaxis: { ...valueAxis(chart, rows), rangemode: 'tozero', domain: [0, 0.87] },
      shapes: guides.flatMap(guide => guide.shape ?? []),
      annotations: guides.map(guide => ({ yref: 'paper', showarrow: false, font, ...guide.label })),
    },
  };
}

function usualStep(times) {
  const steps = times.slice(1).map((time, place) => time - times[place]);
  return steps.sort(ascending)[Math.floor((steps.length - 1) / 2)] || DAY_MILLIS;
}

// The stretch between the data and the first prediction shown, if it is long. One day of it stays on the axis.
function cutBetween(dataEnd, forecastStart, step) {
  if (dataEnd === null || forecastStart === null) {
    return null;
  }

  const room = Math.max(step, DAY_MILLIS);
  const from = dataEnd + step;
  if (forecastStart - from <= LONGEST_KEPT_HOLE * room) {
    return null;
  }

  const days = (forecastStart - from) / DAY_MILLIS;
  return { from: from + room, until: forecastStart, middle: from + room / 2, days };
}

function timeAxis(column, range, cut, times, width) {
  const whole = { ...axis(column), showgrid: false, range: range.map(isoTime) };
  if (!cut) {
    return whole;
  }

  // Plotly's own ticks take no account of a cut, so they are put on the days that are shown.
  const days = [...new Set(times.map(time => time - (time % DAY_MILLIS)))];
  const tickPixels = 80;
  const stride = Math.ceil((days.length * tickPixels) / width);
  const ticks = days.filter((_, place) => place % stride === 0);
  return {
    ...whole,
    rangebreaks: [{ bounds: [isoTime(cut.from), isoTime(cut.until - 1000)] }],
    tickvals: ticks.map(isoTime),
    tickformat: '%a<br>%-d %b',
  };
}

function dataEndGuide(dataEnd, step) {
  const x = isoTime(dataEnd + step / 2);
  const line = { color: colour('ink'), width: 1, dash: 'dot' };
  return {
    shape: { type: 'line', yref: 'paper', x0: x, x1: x, y0: 0, y1: 1, line },
    label: { x, y: 1, xanchor: 'right', yanchor: 'top', align: 'right', text: `Data ends<br>${shortDay(dataEnd)}` },
  };
}

function aheadGuide(asOf, forecastStart, end, step) {
  const from = Math.max(asOf, forecastStart);
  if (from > end) {
    return null;
  }

  const x = isoTime(end);
  const area = { x0: isoTime(from - step / 2), x1: x, y0: 0, y1: 1 };
  const fillcolor = `${colour('green')}1c`;
  const text = `<b>Still to come</b><br>from ${shortDay(from)}`;
  return {
    shape: { type: 'rect', layer: 'below', yref: 'paper', ...area, fillcolor, line: { width: 0 } },
    label: { x, y: 1, xanchor: 'right', yanchor: 'top', align: 'right', text },
  };
}

function cutGuide(cut) {
  const text = `${Math.round(cut.days)} days not shown`;
  return {
    label: { x: isoTime(cut.middle), y: 0.45, textangle: -90, text, font: { size: 11, color: colour('muted') } },
  };
}

// A band needs two times, so a single prediction has its interval as a bar.
function intervalBar(chart, row) {
  const [, , lower, upper] = chart.y;
  const x = row[chart.x.place];
  const line = { color: bandColour(), width: 10 };
  const y = [row[lower.place], row[upper.place]];
  return { x: [x, x], y, mode: 'lines', line, hoverinfo: 'skip', name: 'Interval' };
}

// One marker for each day that has a value in the marks column, on the day's highest point.
function markedDays(chart, rows) {
  const [actual, predicted] = chart.y;
  const heightOf = row => row[actual.place] ?? row[predicted.place];
  const highestByDay = new Map();
  for (const row of rows.filter(row => row[chart.marks.place] !== null)) {
    const day = row[chart.x.place].slice(0, 10);
    if (!highestByDay.has(day) || heightOf(row) > heightOf(highestByDay.get(day))) {
      highestByDay.set(day, row);
    }
  }

  const marked = [...highestByDay.values()];
  return {
    x: valuesOf(marked, chart.x),
    y: marked.map(heightOf),
    ...hoverOfKnown(chart, marked),
    mode: 'markers',
    marker: { symbol: 'diamond', size: 12, color: colour('orange') },
    name: plain(chart.marks.title),
  };
}

// A past row has no prediction and a coming row has no actual, so each row's hover text leaves out what it lacks.
function hoverOfKnown(chart, rows) {
  return hover(chart, rows, row => chart.columns.filter(column => column !== chart.asOf && row[column.place] !== null));
}
