// The data dictionary: a folding list for each schema, in which each object links to those that it reads and that read
// it. The address holds the search, or the name of the object that is open.
import { addressOf, choose } from '../common/address.js';
import { element, setText } from '../common/dom.js';
import { counted } from '../common/words.js';
import { grouped } from '../data/chart.js';
import { searchCharts, searchEntries } from './search.js';

const LEAD =
  'Every table, view and procedure, with what its rows and columns mean and where they come from. ' +
  'Files land in staging, procedures build core, and answers and features read core.';
const HINT = 'Find a column, view or chart';
const MOST_OPENED_MATCHES = 12;

export class DictionaryPage {
  id = 'data-dictionary';
  title = 'Data dictionary';

  constructor(pages, source) {
    Object.assign(this, { pages, source, shownFor: null });
    this.input = element('input', { id: 'search', type: 'search', placeholder: HINT, ariaLabel: HINT });
    this.input.oninput = () => choose({ search: this.input.value }, { replaces: true });
    this.summary = element('p', { className: 'found', role: 'status' });
    this.list = element('div');
    const heading = element('h2', { tabIndex: -1 }, this.title);
    const lead = element('p', { className: 'lead' }, LEAD);
    this.node = element(
      'section',
      { className: 'page', id: this.id },
      heading,
      lead,
      this.input,
      this.summary,
      this.list,
    );
  }

  // `place` is this page's id, or the name of an object.
  async show(choices, place) {
    const query = choices.get('search') ?? '';
    this.input.value = query;
    this.entries = await this.source.dictionary();
    if (query.trim() !== this.shownFor) {
      this.shownFor = query.trim();
      this.list.replaceChildren(...(this.shownFor ? this.matches(this.shownFor) : this.schemas()));
    }

    for (
      let fold = document.getElementById(place)?.closest('details');
      fold;
      fold = fold.parentNode.closest('details')
    ) {
      fold.open = true;
      fold.ontoggle?.();
    }
  }

  schemas() {
    setText(this.summary, null);
    return grouped(this.entries, entry => entry.schema.toLowerCase()).map(entries => {
      const count = element('span', {}, counted(entries.length, 'object'));
      const heading = element('summary', {}, element('b', {}, entries[0].schema), ' ', count);
      return element(
        'details',
        { className: 'schema' },
        heading,
        ...entries.map(entry => entryFold(entry, this.entries)),
      );
    });
  }

  matches(query) {
    const charts = searchCharts(this.pages, query);
    const results = searchEntries(this.entries, query);
    const isFound = charts.length + results.length > 0;
    const found = `${counted(charts.length, 'chart')} and ${counted(results.length, 'object')} match “${query}”.`;
    setText(this.summary, isFound ? found : `No column, view or chart matches “${query}”.`);

    const links = charts.map(({ page, chart }) => {
      const href = addressOf(`page-${page.name}`, { chart: chart.id });
      return element('li', {}, element('a', { href }, chart.title), ` on ${page.title}`);
    });
    const folds = results.map(({ entry, columns }, place) =>
      entryFold(entry, this.entries, { matched: columns, isOpen: place < MOST_OPENED_MATCHES }),
    );
    return [
      element('ul', { className: 'schema', hidden: links.length === 0 }, ...links),
      element('div', { className: 'schema', hidden: folds.length === 0 }, ...folds),
    ];
  }
}

// An entry's body is made when it is first opened.
function entryFold(entry, entries, { matched = [], isOpen = false } = {}) {
  const name = element('code', {}, entry.name);
  const heading = element('summary', {}, name, ' ', element('i', {}, entry.kind), element('span', {}, entry.meaning));
  const fold = element('details', { className: 'entry', id: entry.name.toLowerCase(), open: isOpen }, heading);
  fold.ontoggle = () => {
    if (fold.open && fold.children.length === 1) {
      fold.append(neighbours(entry, entries), columnTable(entry, matched));
    }
  };
  fold.ontoggle();
  return fold;
}

const objectLink = (name, text = name) => element('a', { href: addressOf(name.toLowerCase()) }, text);

function neighbours(entry, entries) {
  const readers = entries.filter(other => other.from.includes(entry.name)).map(other => other.name);
  const lists = [
    ['Sources', entry.sources],
    [entry.kind === 'table' ? 'Filled by' : 'Reads', entry.from],
    [entry.kind === 'procedure' ? 'Fills' : 'Read by', readers],
  ];
  const terms = lists
    .filter(([, names]) => names.length > 0)
    .flatMap(([title, names]) => [element('dt', {}, title), element('dd', {}, ...names.map(name => objectLink(name)))]);
  return element('dl', {}, ...terms);
}

// After a search, it has only the columns that matched, and a link to them all.
function columnTable(entry, matched) {
  const lines = (matched.length > 0 ? matched : entry.columns).map(column => {
    const origins = (column.from ?? []).map(origin => objectLink(origin.slice(0, origin.lastIndexOf('.')), origin));
    const from = origins.length > 0 ? element('div', { className: 'origins' }, 'From ', ...origins) : null;
    return element(
      'tr',
      { className: matched.length > 0 ? 'matched' : '' },
      element('td', {}, element('code', {}, column.name), element('div', { className: 'type' }, column.type)),
      element('td', {}, column.meaning ?? '', from),
    );
  });
  const isPart = lines.length < entry.columns.length;
  const all = isPart ? element('caption', {}, objectLink(entry.name, `All ${entry.columns.length} columns`)) : null;
  return element('table', {}, all, element('tbody', {}, ...lines));
}
