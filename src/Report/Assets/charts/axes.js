// What all of Plotly's charts share: the colours, axes and hover text.
import { colour } from '../common/theme.js';
import { isTime, words } from '../common/words.js';
import { distinct } from '../data/chart.js';
import { fill, rowLines } from '../data/sentences.js';

export const USUAL_HEIGHT = 310;
export const DAY_MILLIS = 24 * 60 * 60 * 1000;
const MOST_TICKS = 40;
const MOST_NAMED_PERIODS = 6;

// Whether a chart of this many pixels is laid out for a phone.
export const isNarrow = width => width < 500;

// A time in the data is ISO text, with or without a time of day.
export const millis = time => Date.parse(`${time.slice(0, 10)}T${time.slice(11) || '00:00:00'}Z`);

export const bandColour = () => `${colour('sky')}50`;

// Escapes text, because Plotly reads some HTML tags in any text that it draws.
export const plain = text => text.replace(/&/g, '&amp;').replace(/</g, '&lt;').replace(/>/g, '&gt;');

// A long name is broken into lines, and never shortened, so that no two names come to look alike.
export function wrapped(text, longestLine) {
  const lines = [];
  for (const word of text.split(' ')) {
    const fits = lines.length > 0 && lines.at(-1).length + word.length < longestLine;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }

  return lines.map(plain).join('<br>');
}

export function axis(column, title = column.title) {
  const formats = {
    whole: { tickformat: ',~f' },
    number: { tickformat: ',~f' },
    percent: { ticksuffix: '%' },
    share: { tickformat: '.1~%' },
    dollars: { tickprefix: '$', tickformat: ',~f' },
    hour: { tickvals: [0, 6, 12, 18, 23], ticktext: ['00:00', '06:00', '12:00', '18:00', '23:00'] },
  };
  return {
    title: { text: plain(title), standoff: 10, font: { size: 12 } },
    type: isTime(column) ? 'date' : 'linear',
    gridcolor: colour('faint'),
    zerolinecolor: colour('edge'),
    automargin: true,
    fixedrange: true,
    ...formats[column.format],
  };
}

// Categories are drawn at their places in `values`, so that two with one name stay apart and a name is never read as a
// number.
export function categoryAxis(column, values, longestLine, mostTicks = MOST_TICKS) {
  const isShortList = values.length <= 12;
  const step = isShortList ? 1 : Math.ceil(values.length / mostTicks);
  const places = values.map((_, place) => place).filter(place => place % step === 0);
  return {
    ...axis(column),
    type: 'linear',
    showgrid: false,
    zeroline: false,
    tickvals: places,
    ticktext: places.map(place => wrapped(words(column, values[place]), longestLine)),
  };
}

// Returns the axis along the bottom, and `at`, which gives the position of a row on it.
export function bottomAxis(column, rows) {
  const values = distinct(rows, column);
  if (!['text', 'name', 'year'].includes(column.format)) {
    const ticks = fewPeriodTicks(column, values);
    return { axis: { ...axis(column), showgrid: false, zeroline: false, ...ticks }, at: row => row[column.place] };
  }

  // Short values, such as numbers, run in sequence, so a few ticks are enough.
  const areShort = values.every(value => String(value).length < 6);
  const longestLine = 14;
  return {
    axis: categoryAxis(column, values, longestLine, areShort ? 6 : MOST_TICKS),
    at: row => values.indexOf(row[column.place]),
  };
}

// Between a few days or months Plotly would put ticks at times of day that the data does not have.
function fewPeriodTicks(column, values) {
  const tickformat = { month: '%b %Y', day: '%-d %b<br>%Y' }[column.format];
  return tickformat && values.length <= MOST_NAMED_PERIODS ? { tickvals: values, tickformat } : {};
}

export function valueAxis(chart, rows) {
  return axis(chart.y[0], fill(chart, chart.yTitle ?? chart.y[0].title, rows[0]));
}

export function hover(chart, rows, columnsOf = () => chart.columns) {
  const textOf = row =>
    rowLines(chart, row, columnsOf(row))
      .map(({ title, value }) => `${plain(title)}: <b>${plain(value)}</b>`)
      .join('<br>');
  return { hoverinfo: 'text', hovertext: rows.map(textOf) };
}

export function commonLayout(width) {
  const ink = colour('ink');
  return {
    width,
    height: isNarrow(width) ? 280 : USUAL_HEIGHT,
    margin: { l: 8, r: 12, t: 10, b: 8, pad: 5 },
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: colour('muted') },
    paper_bgcolor: colour('card'),
    plot_bgcolor: colour('card'),
    legend: { orientation: 'h', x: 0, y: 1.02, yanchor: 'bottom', traceorder: 'normal', font: { color: ink } },
    hovermode: 'closest',
    hoverlabel: { align: 'left', bgcolor: colour('card'), bordercolor: colour('edge'), font: { color: ink, size: 12 } },
    dragmode: false,
  };
}
