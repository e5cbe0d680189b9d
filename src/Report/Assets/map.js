// The map: a marker for each row, at its longitude (x) and latitude (y). It has no tiles, so it needs no network.

// Where the names of the first rows go, in pixels from their markers, so that they do not cover each other.
const CALLOUT_PLACES = [
  { ax: -40, ay: 50, xanchor: 'right' },
  { ax: 50, ay: 10, xanchor: 'left' },
  { ax: -40, ay: -50, xanchor: 'right' },
];

// A map that is narrower than its full width names one row, above its marker, as names at the sides would shrink it.
const FULL_MAP_WIDTH = 600;
const SMALL_MAP_CALLOUT_PLACES = [{ ax: 0, ay: -36, xanchor: 'center' }];
const LONGEST_CALLOUT = 28;
const SMALLEST_MARKER = 4;

function mapChart(chart, rows, width) {
  const [latitude] = chart.y;
  const traces = groups(chart, inDrawingOrder(chart, rows)).map(group => ({
    name: group.name,
    mode: 'markers',
    x: valuesOf(group.rows, chart.x),
    y: valuesOf(group.rows, latitude),
    ...hover(chart, group.rows),
    marker: mapMarker(chart, rows, group, width),
  }));
  const degrees = column => ({ ...axis(column), tickformat: '.4~f', nticks: 6, zeroline: false, gridcolor: 'white' });

  // A degree of longitude is drawn shorter than one of latitude, as it is on the ground.
  const scaleratio = 1 / Math.cos((rows[0][latitude.place] * Math.PI) / 180);
  return {
    traces,
    layout: {
      height: isNarrow(width) ? 440 : 600,
      plot_bgcolor: '#f3f6f8',
      annotations: callouts(chart, rows, width),
      legend: { ...commonLayout(width).legend, itemsizing: 'constant' },
      xaxis: degrees(chart.x),
      yaxis: { ...degrees(latitude), scaleanchor: 'x', scaleratio },
    },
  };
}

// Later markers cover earlier ones, so the strongest colours go last. A row with no value to shade by is not drawn.
function inDrawingOrder(chart, rows) {
  if (!chart.colour) {
    return rows;
  }

  const strength = row => Math.abs(row[chart.colour.place]);
  const known = rows.filter(row => row[chart.colour.place] !== null);
  return known.sort((first, second) => strength(first) - strength(second));
}

function mapMarker(chart, rows, group, width) {
  // Markers shrink on a crowded map, and on one that is narrower than its full width.
  const isCrowded = rows.length > 300;
  const widest = (isCrowded ? 24 : 38) * Math.min(1, width / FULL_MAP_WIDTH);
  const evenSize = Math.max(SMALLEST_MARKER, widest / 3.5);
  const marker = {
    size: chart.size ? markerSizes(chart, rows, group.rows, widest) : evenSize,
    opacity: 0.85,
    line: { color: chart.colour ? MUTED : 'white', width: 0.6 },
  };
  if (!chart.colour) {
    return { ...marker, color: group.colour };
  }

  return {
    ...marker,
    color: valuesOf(group.rows, chart.colour),
    ...mapColourScale(chart.colour, rows),
    colorbar: colourBar(chart.colour, isNarrow(width)),
  };
}

function mapColourScale(column, rows) {
  // A share, such as a probability, always has the whole scale, so that a colour means the same on every map.
  const values = valuesOf(rows, column);
  if (column.format === 'share' && values.every(value => value >= 0 && value <= 1)) {
    return { colorscale: RISING, cmin: 0, cmax: 1 };
  }

  // The scale ends at the 90th percentile, so that a few extreme values do not make the rest pale.
  const magnitudes = values.map(Math.abs).sort(ascending);
  const end = magnitudes[Math.floor(magnitudes.length * 0.9)] || 1;
  return { colorscale: DIVERGING, cmin: -end, cmax: end };
}

// Names the first rows by the first of the chart's details.
function callouts(chart, rows, width) {
  const [name] = chart.details;
  if (!name) {
    return [];
  }

  const [latitude] = chart.y;
  const places = width < FULL_MAP_WIDTH ? SMALL_MAP_CALLOUT_PLACES : CALLOUT_PLACES;
  return rows
    .slice(0, places.length)
    .map((row, place) => ({
      x: row[chart.x.place],
      y: row[latitude.place],
      text: plain(shorten(words(name, row[name.place]), LONGEST_CALLOUT)),
      ...places[place],
      arrowhead: 0,
      arrowwidth: 1,
      arrowcolor: MUTED,
      bgcolor: '#ffffff90',
      font: { color: INK },
    }));
}
