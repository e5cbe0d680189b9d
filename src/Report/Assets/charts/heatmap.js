// The heatmap: a cell for each pair of x and y, shaded by the colour column, with its value written in if that fits.
import { colour } from '../common/theme.js';
import { words } from '../common/words.js';
import { ascending, distinct, largest, valuesOf } from '../data/chart.js';
import { USUAL_HEIGHT, axis, categoryAxis, commonLayout, hover, isNarrow, plain } from './axes.js';

const LABELLED_CELL_PIXELS = 44;
const HEATMAP_MARGIN_PIXELS = 110;
const HEATMAP_TICK_PIXELS = 80;
const LONGEST_HEATMAP_TICK = 16;
const TALL_HEIGHT = 360;

export function heatmapChart(chart, rows, width) {
  const [yColumn] = chart.y;
  const xs = chart.x.format === 'hour' ? distinct(rows, chart.x).sort(ascending) : distinct(rows, chart.x);
  const ys = distinct(rows, yColumn);

  // Lays out one item for each row as Plotly's table of cells.
  function grid(items) {
    const table = ys.map(() => xs.map(() => null));
    for (const [place, row] of rows.entries()) {
      table[ys.indexOf(row[yColumn.place])][xs.indexOf(row[chart.x.place])] = items[place];
    }
    return table;
  }

  const values = valuesOf(rows, chart.colour);
  const hasNegatives = values.some(value => value < 0);
  const isLabelled = xs.length * LABELLED_CELL_PIXELS < width - HEATMAP_MARGIN_PIXELS;
  const trace = {
    type: 'heatmap',
    z: grid(values),
    xgap: 2,
    ygap: 2,
    hoverongaps: false,
    hoverinfo: 'text',
    hovertext: grid(hover(chart, rows).hovertext),
    ...(hasNegatives
      ? { colorscale: scaleOf('red', 'faint', 'blue'), zmid: 0 }
      : { colorscale: scaleOf('low', 'middle', 'high') }),
    colorbar: colourBar(chart.colour, isNarrow(width)),
    showscale: !isNarrow(width) || !isLabelled,
  };
  if (isLabelled) {
    // A scale of 1 or more keeps the labels to two decimals.
    const scale = Math.max(1, largest(values));
    trace.text = grid(values.map(value => (value === null ? '' : words(chart.colour, value, scale))));
    trace.texttemplate = '%{text}';
    trace.textfont = { size: 12 };
  }

  const layout = {
    height: isNarrow(width) || ys.length > 4 ? TALL_HEIGHT : USUAL_HEIGHT,
    xaxis: { ...categoryAxis(chart.x, xs, LONGEST_HEATMAP_TICK, width / HEATMAP_TICK_PIXELS), ticks: '' },
    yaxis: { ...categoryAxis(yColumn, ys, LONGEST_HEATMAP_TICK), ticks: '', autorange: 'reversed' },
  };

  // On a narrow screen the colour bar lies above the cells.
  if (isNarrow(width) && trace.showscale) {
    layout.margin = { ...commonLayout(width).margin, t: 56, b: 52 };
  }

  return { traces: [trace], layout };
}

function scaleOf(...colourNames) {
  return colourNames.map((name, place) => [place / (colourNames.length - 1), colour(name)]);
}

function colourBar(column, isAbove) {
  const { tickformat, ticksuffix } = axis(column);
  const place = isAbove ? { orientation: 'h', y: 1.02, yanchor: 'bottom', len: 0.9 } : {};
  return {
    title: { text: plain(column.title), side: isAbove ? 'top' : 'right', font: { size: 12 } },
    thickness: 10,
    outlinewidth: 0,
    tickformat,
    ticksuffix,
    ...place,
  };
}
