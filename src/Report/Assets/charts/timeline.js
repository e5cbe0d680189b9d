// The timeline: each row is a bar from the start of its first month to the end of its last, with its name on the left.
import { colour } from '../common/theme.js';
import { distinct, valuesOf } from '../data/chart.js';
import { DAY_MILLIS, categoryAxis, hover, isNarrow, millis, valueAxis } from './axes.js';

const MONTH_MILLIS = 30 * DAY_MILLIS;
const LEAST_HEIGHT = 160;
const MARGINS = 70;

export function timelineChart(chart, rows, width) {
  const names = distinct(rows, chart.x);
  const [firstMonths, lastMonths] = chart.y.map(column => valuesOf(rows, column));
  const trace = {
    type: 'bar',
    orientation: 'h',

    // The outline keeps a single month visible among many years.
    marker: { color: colour('blue'), line: { color: colour('blue'), width: 1 } },
    ...hover(chart, rows),
    base: firstMonths,
    x: lastMonths.map((last, place) => millis(last) + MONTH_MILLIS - millis(firstMonths[place])),
    y: valuesOf(rows, chart.x).map(name => names.indexOf(name)),
    width: 0.55,
  };
  const [longestLine, rowHeight] = isNarrow(width) ? [18, 36] : [34, 28];
  return {
    traces: [trace],
    layout: {
      height: Math.max(LEAST_HEIGHT, MARGINS + rowHeight * names.length),
      xaxis: valueAxis(chart, rows),
      yaxis: {
        ...categoryAxis(chart.x, names, longestLine),
        title: {},
        range: [names.length - 0.5, -0.5],
        tickfont: { color: colour('ink') },
      },
    },
  };
}
