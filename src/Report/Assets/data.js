// Reads the JSON inside a chart's card, and puts its values into words.
// A row is an array of values, and each column's `place` is its index in a row.

async function readData(card) {
  let data = JSON.parse(card.querySelector('script').textContent);

  // Large data is one string, of gzip in base64.
  if (typeof data === 'string') {
    const bytes = Uint8Array.from(atob(data), letter => letter.charCodeAt(0));
    data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
  }

  const columns = data.columns.map((column, place) => ({
    ...column,
    place,
    labels: new Map(column.labels.map(label => [label.key, label.value])),
  }));
  const find = name => columns.find(column => column.name.toLowerCase() === name?.toLowerCase());
  const chart = data.definition;
  return {
    ...chart,
    columns,
    find,
    x: find(chart.x),
    y: chart.y.map(find),
    series: find(chart.series),
    pick: find(chart.pick),
    colour: find(chart.colour),
    size: find(chart.size),
    marks: find(chart.marks),
    asOf: find(chart.asOf),
    details: chart.details.map(find),
    rows: data.values[0].map((_, row) => data.values.map(values => values[row])),
  };
}

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const FORMAT_BY_DECIMALS = [0, 1, 2, 3, 4].map(
  digits => new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);

const isTime = column => ['month', 'day', 'time'].includes(column.format);
const isNumber = column => ['whole', 'number', 'percent', 'share', 'dollars'].includes(column.format);
const valuesOf = (rows, column) => rows.map(row => row[column.place]);
const ascending = (first, second) => first - second;
const largest = values => values.reduce((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);

// The least number that is shown with no decimals, with one, with two, and so on.
const LEAST_FOR_DECIMALS = [1000, 100, 10, 0.1, 0];

// `scale` is the largest value in the column. It decides the decimals, so that all of the column's values share them.
function words(column, value, scale = Math.abs(value)) {
  if (value === null) {
    return isNumber(column) ? '–' : 'Unknown';
  }

  const text = String(value);
  if (column.labels.has(text) || (isNumber(column) && typeof value !== 'number')) {
    return column.labels.get(text) ?? text;
  }

  const number = (digits, factor = 1) => FORMAT_BY_DECIMALS[digits].format(value * factor).replace('-', '−');

  // A time is ISO text, such as 2024-03-09 17:30:00.
  const month = () => `${MONTHS[text.slice(5, 7) - 1]} ${text.slice(0, 4)}`;
  const day = () => `${Number(text.slice(8, 10))} ${month()}`;
  switch (column.format) {
    case 'whole':
      return number(0);
    case 'number':
      return number(LEAST_FOR_DECIMALS.findIndex(least => scale >= least));
    case 'percent':
      return `${number(Math.abs(value) < 1 ? 2 : 1)}%`;
    case 'share':
      return `${number(1, 100)}%`;
    case 'dollars':
      return `$${number(scale >= 10000 ? 0 : 2)}`;
    case 'hour':
      return `${text.padStart(2, '0')}:00`;
    case 'month':
      return month();
    case 'day':
      return day();
    case 'time':
      return `${day()}, ${text.slice(11, 16)}`;
    default:
      return text;
  }
}

// A column's distinct values. Those with labels come first, in the labels' order, and the rest keep the rows' order.
function distinct(rows, column) {
  const order = [...column.labels.keys()];
  const place = value => (order.includes(String(value)) ? order.indexOf(String(value)) : order.length);
  return [...new Set(valuesOf(rows, column))].sort((first, second) => place(first) - place(second));
}

// Replaces each {column} in the text with its value in the row.
function fill(chart, text, row) {
  return text.replace(/\{(\w+)\}/g, (placeholder, name) => {
    const column = chart.find(name);
    return column ? words(column, row[column.place]) : placeholder;
  });
}
