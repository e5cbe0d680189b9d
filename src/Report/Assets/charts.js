// Each kind of chart, as Plotly's traces and layout.

const DAY = 864e5;
const millis = time => Date.parse(`${time.slice(0, 10)}T${time.slice(11) || '00:00:00'}Z`);

// A line must not bridge a period that has no data.
function withGaps(chart, rows) {
  const steps = isTime(chart.x) ? rows.slice(1).map((row, place) => millis(row[chart.x.place] ?? '') - millis(rows[place][chart.x.place] ?? '')) : [];
  const usual = Math.min(steps.toSorted((first, second) => first - second)[steps.length >> 1], (chart.x.format === 'month' ? 31 : 7) * DAY);
  return rows.flatMap((row, place) => steps[place - 1] > 1.5 * usual ? [row.map(() => null), row] : [row]);
}

// A point with no neighbour has no line to show it.
function lineStyle(group, values) {
  const isAlone = place => (values[place - 1] ?? values[place + 1] ?? null) === null;
  const size = values.map((_, place) => values.length < 32 || isAlone(place) ? 6 : 0);
  return { mode: size.includes(6) ? 'lines+markers' : 'lines', line: { color: group.colour, width: values.length > 600 ? 1 : 2 }, marker: { size, opacity: 1, line: { width: 0 } } };
}

function diagonal(chart, rows) {
  const values = [...valuesOf(rows, chart.x), ...valuesOf(rows, chart.y[0])];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return chart.hasDiagonal ? [{ type: 'line', layer: 'below', x0: low, y0: low, x1: high, y1: high, line: { color: PALETTE.grey, width: 1, dash: 'dash' } }] : [];
}

function areas(chart, rows, widest) {
  const most = chart.size && largest(valuesOf(chart.rows, chart.size));
  return most ? valuesOf(rows, chart.size).map(value => 4 + (widest - 4) * Math.sqrt(Math.max(0, value) / most)) : 9;
}

function overX(chart, rows, style, layout = {}) {
  const x = across(chart.x, rows);
  const traces = groups(chart, rows).map(group => {
    const drawn = chart.kind === 'lines' ? withGaps(chart, group.rows) : group.rows;
    return { name: group.name, x: drawn.map(x.at), y: valuesOf(drawn, group.column), ...hover(chart, drawn), ...style(group, valuesOf(drawn, group.column)) };
  });
  return { traces, layout: { xaxis: x.axis, yaxis: { ...valueAxis(chart, rows), rangemode: 'tozero' }, shapes: chart.hasDiagonal ? diagonal(chart, rows) : [], ...layout } };
}

const barStyle = group => ({ type: 'bar', marker: { color: group.colour } });

const KINDS = {
  bars: (chart, rows) => overX(chart, rows, barStyle, { bargap: rows.length > 40 ? 0.1 : rows.length > 4 ? 0.25 : 0.5 }),
  stack: (chart, rows) => overX(chart, rows, barStyle, { barmode: 'relative', bargap: 0.15 }),
  lines: (chart, rows) => overX(chart, rows, lineStyle),
  points: (chart, rows) => overX(chart, rows, group => ({ mode: 'markers', marker: { color: group.colour, size: chart.size ? areas({ ...chart, rows }, group.rows, 20) : 8, opacity: 0.8 } })),

  // With no x, the columns of the one row are the bars.
  ranking(chart, rows, width) {
    const bars = chart.x ? rows : chart.y;
    const names = chart.x ? categoryAxis(chart.x, valuesOf(rows, chart.x), width < 500 ? 18 : 34) : categoryAxis({ title: '', labels: new Map() }, chart.y.map(column => column.title), 34);
    const scale = largest(chart.y.flatMap(column => valuesOf(rows, column)));
    const traces = groups(chart, rows).map((group, place) => ({
      ...barStyle(group),
      ...hover(chart, group.rows),
      name: group.name,
      orientation: 'h',
      y: group.rows.map(row => chart.x ? rows.indexOf(row) : place),
      x: valuesOf(group.rows, group.column),
      text: valuesOf(group.rows, group.column).map(value => words(group.column, value, scale)),
      textposition: 'outside',
      cliponaxis: false,
      constraintext: 'none',
    }));
    const ends = traces.flatMap(trace => trace.x).concat(0);
    const pixels = texts => 12 + 7 * Math.max(...texts.map(text => text.length));
    const [forText, forBars] = [pixels(traces.flatMap(trace => trace.text)), Math.max(120, width - pixels(names.ticktext) - 20)];
    const room = (Math.max(...ends) - Math.min(...ends) || 1) * forText / Math.max(40, forBars - forText * (Math.min(...ends) < 0 ? 2 : 1));
    const isPaired = chart.x && chart.y.length > 1;
    return {
      traces,
      layout: {
        height: Math.max(170, Math.min(310, 90 + bars.length * 44), 90 + bars.length * (isPaired ? 56 : 24)),
        barmode: isPaired ? 'group' : 'overlay',
        bargap: 0.3,
        showlegend: Boolean(chart.x) && traces.length > 1,
        xaxis: { ...valueAxis(chart, rows), nticks: Math.max(3, Math.min(6, Math.floor(forBars / (forText + 20)))), tickangle: 0, range: [Math.min(...ends) < 0 ? Math.min(...ends) - room : 0, Math.max(...ends) + room] },
        yaxis: { ...names, title: '', range: [bars.length - 0.5, -0.5], tickfont: { color: INK } },
      },
    };
  },

  band(chart, rows) {
    const [value, lower, upper] = chart.y.map(column => ({ x: valuesOf(rows, chart.x), y: valuesOf(rows, column), mode: 'lines' }));
    return {
      traces: [
        { ...lower, line: { width: 0 }, hoverinfo: 'skip', showlegend: false },
        { ...upper, line: { width: 0 }, hoverinfo: 'skip', fill: 'tonexty', fillcolor: `${PALETTE.sky}50`, name: plain(`${chart.y[1].title} to ${chart.y[2].title.toLowerCase()}`) },
        { ...value, ...hover(chart, rows), line: { color: PALETTE.blue, width: 2 }, name: plain(chart.y[0].title) },
      ],
      layout: { xaxis: axis(chart.x), yaxis: { ...valueAxis(chart, rows), rangemode: 'tozero' } },
    };
  },

  boxes(chart, rows) {
    const x = across({ ...chart.x, format: 'text' }, rows);
    const [lowerfence, q1, median, q3, upperfence] = chart.y.map(column => valuesOf(rows, column));
    const box = { type: 'box', x: rows.map(x.at), lowerfence, q1, median, q3, upperfence, line: { color: PALETTE.blue, width: 1.5 }, fillcolor: `${PALETTE.sky}50`, hoverinfo: 'y' };
    return { traces: [box], layout: { xaxis: x.axis, yaxis: valueAxis(chart, rows) } };
  },

  heatmap(chart, rows, width) {
    const [xs, ys] = [chart.x, chart.y[0]].map(column => distinct(rows, column));
    const grid = cells => {
      const table = ys.map(() => xs.map(() => null));
      rows.forEach((row, place) => { table[ys.indexOf(row[chart.y[0].place])][xs.indexOf(row[chart.x.place])] = cells[place]; });
      return table;
    };
    const values = valuesOf(rows, chart.colour);
    const hasSigns = values.some(value => value < 0);
    const isLabelled = xs.length * 44 < width - 110;
    const trace = {
      type: 'heatmap', z: grid(values), xgap: 2, ygap: 2, hoverongaps: false, hoverinfo: 'text', hovertext: grid(hover(chart, rows).hovertext),
      ...(hasSigns ? { colorscale: DIVERGING, zmid: 0 } : { colorscale: RISING }),
      ...(isLabelled && { text: grid(values.map(value => value === null ? '' : words(chart.colour, value, Math.max(10, largest(values))))), texttemplate: '%{text}', textfont: { size: 12 } }),
      colorbar: colourBar(chart.colour, width < 500),
      showscale: width >= 500 || !isLabelled,
    };
    return {
      traces: [trace],
      layout: { height: width < 500 || ys.length > 4 ? 360 : 310, ...(width < 500 && trace.showscale && { margin: { ...commonLayout(width).margin, t: 56, b: 52 } }), xaxis: { ...categoryAxis(chart.x, xs, 16, width / 80), ticks: '' }, yaxis: { ...categoryAxis(chart.y[0], ys, 16), ticks: '', autorange: 'reversed' } },
    };
  },

  // Degrees of longitude are drawn shorter, as they are at that latitude. The first of the details names the first three rows.
  map(chart, rows, width) {
    const shades = chart.colour && valuesOf(rows, chart.colour).map(Math.abs).sort((first, second) => first - second);
    const end = shades && (shades[Math.floor(shades.length * 0.9)] || 1);
    const traces = groups(chart, rows).map(group => ({
      name: group.name, mode: 'markers', x: valuesOf(group.rows, chart.x), y: valuesOf(group.rows, chart.y[0]), ...hover(chart, group.rows),
      marker: {
        size: chart.size ? areas({ ...chart, rows }, group.rows, (rows.length > 300 ? 24 : 38) * Math.min(1, width / 600)) : 8, opacity: 0.85, line: { color: chart.colour ? MUTED : 'white', width: 0.6 },
        ...(chart.colour ? { color: valuesOf(group.rows, chart.colour), colorscale: DIVERGING, cmin: -end, cmax: end, colorbar: colourBar(chart.colour, width < 500) } : { color: group.colour }),
      },
    }));
    const annotations = rows.slice(0, chart.details.length === 0 ? 0 : width < 500 ? 1 : 3).map((row, place) => ({
      x: row[chart.x.place], y: row[chart.y[0].place], text: plain(shorten(words(chart.details[0], row[chart.details[0].place]), 28)),
      ax: [-40, 50, -40][place], ay: [50, 10, -50][place], xanchor: ['right', 'left', 'right'][place], arrowhead: 0, arrowwidth: 1, arrowcolor: MUTED, bgcolor: '#ffffffd0', font: { color: INK },
    }));
    const degrees = column => ({ ...axis(column), tickformat: '.4~f', nticks: 6, zeroline: false, gridcolor: 'white' });
    const scaleratio = 1 / Math.cos(rows[0][chart.y[0].place] * Math.PI / 180);
    return { traces, layout: { height: width < 500 ? 440 : 600, plot_bgcolor: '#f3f6f8', annotations, legend: { ...commonLayout(width).legend, itemsizing: 'constant' }, xaxis: degrees(chart.x), yaxis: { ...degrees(chart.y[0]), scaleanchor: 'x', scaleratio } } };
  },

  timeline(chart, rows, width) {
    const names = distinct(rows, chart.x);
    const [from, to] = chart.y.map(column => valuesOf(rows, column));
    const lengths = to.map((last, place) => millis(last) + 30 * DAY - millis(from[place]));
    const trace = { ...barStyle({ colour: PALETTE.blue }), ...hover(chart, rows), orientation: 'h', base: from, x: lengths, y: valuesOf(rows, chart.x).map(name => names.indexOf(name)), width: 0.55 };
    return {
      traces: [trace],
      layout: {
        height: Math.max(160, 70 + 28 * names.length),
        xaxis: valueAxis(chart, rows),
        yaxis: { ...categoryAxis(chart.x, names, width < 500 ? 18 : 34), title: '', range: [names.length - 0.5, -0.5], tickfont: { color: INK } },
      },
    };
  },
};

function drawChart(plot, chart, rows) {
  const { traces, layout } = KINDS[chart.kind](chart, rows, plot.clientWidth);
  for (const each of [layout.xaxis, layout.yaxis].filter(each => each.title.text)) {
    each.title.text = each.title.text.replace(/\{\w+\}/g, blank => plain(fill(chart, blank, rows[0])));
  }

  return Plotly.react(plot, traces, { ...commonLayout(plot.clientWidth), ...layout }, { displayModeBar: false });
}
