// Draws a chart with Plotly. Each kind of chart is a function that takes the chart, its rows and the width in pixels,
// and returns Plotly's traces and layout.
// The kinds are in series.js, forecast.js, ranking.js, heatmap.js and map.js.

const KINDS = {
  bars: barChart,
  stack: stackedChart,
  lines: lineChart,
  points: pointChart,
  band: bandChart,
  forecast: forecastChart,
  boxes: boxChart,
  ranking: rankingChart,
  timeline: timelineChart,
  heatmap: heatmapChart,
  map: mapChart,
};

function drawChart(plot, chart, rows) {
  const { traces, layout } = KINDS[chart.kind](chart, rows, plot.clientWidth);

  // An axis title may name a column in braces, which stands for its value in the first row.
  for (const { title } of [layout.xaxis, layout.yaxis]) {
    if (title.text) {
      title.text = title.text.replace(/\{\w+\}/g, placeholder => plain(fill(chart, placeholder, rows[0])));
    }
  }

  return Plotly.react(plot, traces, { ...commonLayout(plot.clientWidth), ...layout }, { displayModeBar: false });
}
