// Draws a chart with Plotly. Each kind is a function that takes the chart, its rows and the width in pixels, and
// returns Plotly's traces and layout.
import { fill } from '../data/sentences.js';
import { commonLayout, plain } from './axes.js';
import { forecastChart } from './forecast.js';
import { heatmapChart } from './heatmap.js';
import { bandChart, barChart, boxChart, lineChart, pointChart, stackedChart } from './series.js';
import { timelineChart } from './timeline.js';

const KINDS = {
  bars: barChart,
  stack: stackedChart,
  lines: lineChart,
  points: pointChart,
  band: bandChart,
  forecast: forecastChart,
  boxes: boxChart,
  timeline: timelineChart,
  heatmap: heatmapChart,
};

export function drawPlot(plot, chart, rows) {
  const width = plot.clientWidth;
  const { traces, layout } = KINDS[chart.kind](chart, rows, width);

  // An axis title may name a column in braces, which stands for its value in the first row.
  for (const { title } of [layout.xaxis, layout.yaxis]) {
    title.text = title.text?.replace(/\{\w+\}/g, placeholder => plain(fill(chart, placeholder, rows[0])));
  }

  return Plotly.newPlot(plot, traces, { ...commonLayout(width), ...layout }, { displayModeBar: false });
}

export function clearPlot(plot) {
  Plotly.purge(plot);
  plot.replaceChildren();
}
