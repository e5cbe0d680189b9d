// A card's rows, and their values in words.

async function readData(card) {
  let data = JSON.parse(card.querySelector('script').textContent);
  if (typeof data === 'string') {
    const bytes = Uint8Array.from(atob(data), letter => letter.charCodeAt(0));
    data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
  }

  const columns = data.columns.map((column, place) => ({ ...column, place, labels: new Map(column.labels.map(label => [label.key, label.value])) }));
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
    details: chart.details.map(find),
    rows: data.values[0].map((_, row) => data.values.map(values => values[row])),
  };
}

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const NUMBERS = [0, 1, 2, 3, 4].map(digits => new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits }));

const isTime = column => ['month', 'day', 'time'].includes(column.format);
const isNumber = column => ['whole', 'number', 'percent', 'share', 'dollars'].includes(column.format);
const valuesOf = (rows, column) => rows.map(row => row[column.place]);
const largest = values => values.reduce((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);

// The values of a column share their decimals, which `scale`, the largest of them, decides.
function words(column, value, scale = Math.abs(value)) {
  if (value === null) {
    return isNumber(column) ? '–' : 'Unknown';
  }

  const text = String(value);
  if (column.labels.has(text) || (isNumber(column) && typeof value !== 'number')) {
    return column.labels.get(text) ?? text;
  }

  const number = (digits, factor = 1) => NUMBERS[digits].format(value * factor).replace('-', '−');
  const month = () => `${MONTHS[text.slice(5, 7) - 1]} ${text.slice(0, 4)}`;
  switch (column.format) {
    case 'whole': return number(0);
    case 'number': return number([1000, 100, 10, 0.1, 0].findIndex(least => scale >= least));
    case 'percent': return `${number(Math.abs(value) < 1 ? 2 : 1)}%`;
    case 'share': return `${number(1, 100)}%`;
    case 'dollars': return `$${number(scale >= 10000 ? 0 : 2)}`;
    case 'hour': return `${text.padStart(2, '0')}:00`;
    case 'month': return month();
    case 'day': return `${+text.slice(8, 10)} ${month()}`;
    case 'time': return `${+text.slice(8, 10)} ${month()}, ${text.slice(11, 16)}`;
    default: return text;
  }
}

// Those that have labels come first, in the labels' order. The rest stay in the order of the rows.
function distinct(rows, column) {
  const order = [...column.labels.keys()];
  const place = value => order.indexOf(String(value)) >>> 0;
  return [...new Set(valuesOf(rows, column))].sort((first, second) => place(first) - place(second));
}

function fill(chart, text, row) {
  return text.replace(/\{(\w+)\}/g, (blank, name) => chart.find(name) ? words(chart.find(name), row[chart.find(name).place]) : blank);
}
