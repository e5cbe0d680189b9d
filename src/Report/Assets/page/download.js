// A selection's rows as a CSV file, whose name says which chart and which selection it is.
import { element } from '../common/dom.js';
import { partOf } from '../data/sentences.js';

const DOWNLOAD_MILLIS = 60_000;
const LONGEST_NAME = 150;

export function downloadSelection(chart, rows, nameParts) {
  const header = chart.columns.map(column => column.name);
  const lines = rows.map(row => chart.columns.map(column => row[column.place]));
  if (chart.held) {
    header.push('part_of_period');
    lines.forEach((line, place) => line.push(partOf(chart, rows[place])));
  }

  const words = nameParts.map(part =>
    String(part)
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, ''),
  );
  downloadCsv(words.join('_').slice(0, LONGEST_NAME), [header, ...lines]);
}

function downloadCsv(name, lines) {
  const text = lines.map(line => `${line.map(csvField).join(',')}\r\n`).join('');

  // The byte order mark makes Excel read the file as UTF-8.
  saveFile(`${name}.csv`, new Blob(['\ufeff', text], { type: 'text/csv' }));
}

export function saveFile(name, blob) {
  const href = URL.createObjectURL(blob);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLIS);
}

// Text that a spreadsheet would run as a formula gets an apostrophe. Twelve digits leave out the noise of summing.
function csvField(value) {
  if (typeof value === 'number' && !Number.isInteger(value)) {
    return Number(value.toPrecision(12));
  }

  if (typeof value !== 'string') {
    return value ?? '';
  }

  const safe = value.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'");
  return `"${safe.replaceAll('"', '""')}"`;
}
