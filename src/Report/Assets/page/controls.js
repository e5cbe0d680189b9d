// The controls that narrow a page: its period and its filters. Each only changes the address.
import { choose } from '../common/address.js';
import { button, element } from '../common/dom.js';
import { listed, monthWords, words } from '../common/words.js';
import { inLabelOrder } from '../data/chart.js';

// A list with more options than this is in alphabetical order.
const MOST_UNSORTED_OPTIONS = 20;

const isMonthOrDay = text => /^\d{4}-\d\d(-\d\d)?$/.test(text ?? '');

// What the address chooses for a page. A required filter that it leaves out has its first choice.
export function narrowingOf(page, choices) {
  const values = new Map();
  for (const { column, isRequired, choices: offered } of page.filters) {
    const value = choices.get(column.name) ?? (isRequired ? String(offered[0]) : null);
    if (value !== null) {
      values.set(column.name, value);
    }
  }

  const [from, to] = ['from', 'to'].map(end => (isMonthOrDay(choices.get(end)) ? choices.get(end) : null));
  return { from, to, values };
}

// Says which of the reader's choices a chart cannot follow, or null.
export function scopeNote(page, chart, narrowing) {
  const hasPeriod = narrowing.from || narrowing.to;
  const ignored = page.filters
    .map(filter => filter.column)
    .filter(column => narrowing.values.has(column.name) && !chart.follows.includes(column.name))
    .map(column => column.title.toLowerCase());
  if (hasPeriod && !chart.step) {
    ignored.unshift('period');
  }

  const cutsMonths = chart.step === 'month' && [narrowing.from, narrowing.to].some(end => end?.length > 7);
  const sentences = [
    ignored.length > 0 && `Not narrowed by ${listed(ignored, 'disjunction')}.`,
    cutsMonths && 'Whole months.',
  ];
  return sentences.filter(Boolean).join(' ') || null;
}

// A list of a column's values. With no `allText` one must be chosen.
export function valueSelect(column, values, chosen, allText = null) {
  const textOf = value => words(column, value);
  const ordered =
    values.length > MOST_UNSORTED_OPTIONS
      ? values.toSorted((first, second) => textOf(first).localeCompare(textOf(second), 'en', { numeric: true }))
      : inLabelOrder(column, values);
  const options = ordered.map(value => [String(value), textOf(value)]);
  return select(column.name, column.title, options, chosen, allText, textOf);
}

function select(name, title, options, chosen, allText, textOf) {
  // A link may name a value that this warehouse lacks, and the list must still say what is chosen.
  const isOffered = chosen === null || options.some(([value]) => value === chosen);
  const all = [...(allText ? [['', allText]] : []), ...options, ...(isOffered ? [] : [[chosen, textOf(chosen)]])];
  const node = element(
    'select',
    { name, ariaLabel: title },
    ...all.map(([value, text]) => element('option', { value }, text)),
  );
  node.value = chosen ?? '';
  node.onchange = () => choose({ [name]: node.value });
  return node;
}

export function controlsOf(page, narrowing, isLive) {
  const filters = page.filters.map(({ column, isRequired, choices }) =>
    labelled(
      column.title,
      valueSelect(column, choices, narrowing.values.get(column.name) ?? null, isRequired ? null : 'All'),
    ),
  );
  const period = isLive ? dayControls(page, narrowing) : monthControls(page, narrowing);
  const open = page.filters.filter(filter => !filter.isRequired).map(filter => filter.column.name);
  const isNarrowed = narrowing.from || narrowing.to || open.some(name => narrowing.values.has(name));
  const clear = () => choose(Object.fromEntries(['from', 'to', ...open].map(name => [name, null])));
  return [...filters, ...period, ...(isNarrowed ? [button('Show all', clear, { name: 'clear' })] : [])];
}

const labelled = (title, control) => element('label', {}, element('span', {}, title), control);

// The file holds its rows by month.
function monthControls(page, { from, to }) {
  if (page.months.length < 2 && !from && !to) {
    return [];
  }

  const options = page.months.map(month => [month, monthWords(month)]);
  const list = (name, title, chosen, allText) =>
    labelled(title, select(name, title, options, chosen?.slice(0, 7) ?? null, allText, monthWords));
  return [
    list('from', 'From', from, `The start (${options.at(0)?.[1] ?? 'none'})`),
    list('to', 'To', to, `The end (${options.at(-1)?.[1] ?? 'none'})`),
  ];
}

function dayControls(page, { from, to }) {
  function input(name, title, value) {
    const node = element('input', { type: 'date', name, value: value ?? '' });

    // While a year is being typed, the date passes through the years 0002, 0020 and 0202.
    node.onchange = () => node.value.startsWith('0') || choose({ [name]: node.value });
    return labelled(title, node);
  }

  return page.hasPeriod ? [input('from', 'From', firstDay(from)), input('to', 'To', lastDay(to))] : [];
}

// An end of the period may be a month or a day.
export const firstDay = end => (end?.length === 7 ? `${end}-01` : end);

export function lastDay(end) {
  if (end?.length !== 7) {
    return end;
  }

  const [year, month] = end.split('-').map(Number);
  return new Date(Date.UTC(year, month, 0)).toISOString().slice(0, 10);
}
