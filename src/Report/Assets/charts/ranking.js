// The ranking: horizontal bars, each with its name and its value. It is plain HTML, so that a name of any length wraps.
import { element } from '../common/dom.js';
import { groupLegend } from '../common/legend.js';
import { words } from '../common/words.js';
import { largest, valuesOf } from '../data/chart.js';
import { groupsOf } from '../data/groups.js';
import { fill, rowLines, valueWords } from '../data/sentences.js';

// Each row is a line of bars, named by x. With no x, each column of the one row is a line.
export function drawRanking(plot, chart, rows, { linked }) {
  const groups = groupsOf(chart, rows);
  const values = groups.flatMap(group => valuesOf(group.rows, group.column));
  const lowest = values.reduce((least, value) => Math.min(least, value ?? 0), 0);
  const highest = values.reduce((most, value) => Math.max(most, value ?? 0), 0);
  const range = { lowest, span: highest - lowest || 1, scale: largest(values) };

  const barsOf = row => groups.filter(group => group.rows.includes(row)).map(group => bar(group, row, range));
  const nameOf = row => linked(chart.x, row[chart.x.place], valueWords(chart, chart.x, row));
  const lines = chart.x
    ? rows.map(row => line(nameOf(row), barsOf(row), rowLines(chart, row)))
    : groups.map(group => line(group.name, [bar(group, rows[0], range)], []));

  const hasLegend = chart.x && groups.length > 1 && chart.series !== chart.x;
  const title = fill(chart, chart.yTitle ?? chart.y[0].title, rows[0]);
  plot.replaceChildren(
    ...(hasLegend ? [groupLegend(groups)] : []),
    element('ol', { className: 'ranked' }, ...lines),
    element('p', { className: 'axis-title' }, title),
  );
}

function line(name, bars, tooltipLines) {
  const title = tooltipLines.map(({ title, value }) => `${title}: ${value}`).join('\n');
  return element('li', { title }, element('span', { className: 'name' }, name), element('div', {}, ...bars));
}

// The style turns the two shares into the bar's start and length.
function bar(group, row, { lowest, span, scale }) {
  const value = row[group.column.place];
  const node = element('div', { className: 'bar' }, element('i'), words(group.column, value, scale));
  node.style.setProperty('--start', (Math.min(value, 0) - lowest) / span);
  node.style.setProperty('--length', Math.abs(value) / span);
  node.style.setProperty('--fill', `var(--${group.colourName})`);
  return node;
}
