// A card's rows as a table, and as CSV.

const MOST_TABLE_ROWS = 500;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function drawTable(holder, chart, rows) {
  const columns = chart.columns.filter(column => column !== chart.pick);
  const scales = columns.map(column => isNumber(column) ? largest(valuesOf(rows, column)) : 0);
  const cell = (tag, column, text) => element(tag, { className: isNumber(column) ? 'number' : text.length > 40 ? 'long' : '' }, text);
  const line = row => element('tr', {}, ...columns.map((column, place) => cell('td', column, row[column.place] === null ? '–' : words(column, row[column.place], scales[place]))));
  const head = element('thead', {}, element('tr', {}, ...columns.map(column => cell('th', column, fill(chart, column.title, rows[0])))));
  holder.replaceChildren(element('table', {}, head, element('tbody', {}, ...rows.slice(0, MOST_TABLE_ROWS).map(line))));
  holder.tabIndex = 0;
  if (rows.length > MOST_TABLE_ROWS) {
    holder.append(element('p', { className: 'note' }, `The first ${MOST_TABLE_ROWS} of ${NUMBERS[0].format(rows.length)} rows. The CSV has all.`));
  }
}

// Text that a spreadsheet would run as a formula gets an apostrophe.
function downloadCsv(chart) {
  const field = value => typeof value === 'string' ? `"${value.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"` : value ?? '';
  const text = [chart.columns.map(column => column.name), ...chart.rows].map(row => `${row.map(field).join(',')}\r\n`).join('');
  const href = URL.createObjectURL(new Blob(['\ufeff', text], { type: 'text/csv' }));
  element('a', { href, download: `${chart.view}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
