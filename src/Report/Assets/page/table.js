// A selection's rows as a table, a page of rows at a time.
import { button, element } from '../common/dom.js';
import { isNumber, whole } from '../common/words.js';
import { largest, valuesOf } from '../data/chart.js';
import { fill, valueWords } from '../data/sentences.js';

const PAGE_ROWS = 100;
const LONGEST_UNWRAPPED_CELL = 40;

export function drawTable(holder, chart, rows, { linked }) {
  const columns = chart.columns.filter(column => column !== chart.pick);
  const scales = scalesOf(columns, rows);
  const head = columns.map(column =>
    element('th', { className: isNumber(column) ? 'number' : '', scope: 'col' }, fill(chart, column.title, rows[0])),
  );

  function cell(row, column) {
    const value = row[column.place];
    const text = value === null ? '–' : valueWords(chart, column, row, scales.get(column));
    const node = element('td', { className: cellClass(column, text) }, linked(column, value, text));
    node.dataset.title = fill(chart, column.title, row);
    if (column.colours?.[value]) {
      node.classList.add('toned');
      node.style.setProperty('--tone', `var(--${column.colours[value]})`);
    }

    return node;
  }

  drawPages(holder, chart.title, head, rows, row => columns.map(column => cell(row, column)));
}

export function drawPages(holder, title, head, rows, cellsOf) {
  const body = element('tbody');
  const table = element('table', {}, element('thead', {}, element('tr', {}, ...head)), body);
  const region = element('div', { className: 'rows', tabIndex: 0, role: 'region', ariaLabel: title }, table);
  const position = element('span', { ariaLive: 'polite' });
  let first = 0;
  const previous = button('Previous', () => turnTo(first - PAGE_ROWS));
  const next = button('Next', () => turnTo(first + PAGE_ROWS), { className: 'next' });
  const last = button('Last', () => turnTo(rows.length - 1 - ((rows.length - 1) % PAGE_ROWS)));

  function turnTo(place) {
    first = place;
    const shown = rows.slice(first, first + PAGE_ROWS);
    body.replaceChildren(...shown.map(row => element('tr', {}, ...cellsOf(row))));
    position.textContent = `Rows ${whole(first + 1)} to ${whole(first + shown.length)} of ${whole(rows.length)}`;
    previous.disabled = first === 0;
    next.disabled = last.disabled = first + PAGE_ROWS >= rows.length;
    region.scrollTop = 0;
  }

  turnTo(0);
  const pager = element(
    'div',
    { className: 'pager', hidden: rows.length <= PAGE_ROWS },
    position,
    previous,
    next,
    last,
  );
  holder.replaceChildren(region, pager);
}

// All plain numbers of a table have the same decimals, which are those that its smallest column needs.
function scalesOf(columns, rows) {
  const scales = new Map(columns.filter(isNumber).map(column => [column, largest(valuesOf(rows, column))]));
  const plain = columns.filter(column => column.format === 'number');
  const shared = Math.min(...plain.map(column => scales.get(column) || Infinity));
  for (const column of plain) {
    scales.set(column, Math.max(shared, 0.01));
  }

  return scales;
}

function cellClass(column, text) {
  if (isNumber(column)) {
    return 'number';
  }

  return text.length > LONGEST_UNWRAPPED_CELL ? 'long' : '';
}
