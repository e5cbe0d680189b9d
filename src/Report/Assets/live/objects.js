// The dictionary beside the SQL page's editor. A click on a name puts it into the query.
import { button, element } from '../common/dom.js';
import { searchEntries } from '../page/search.js';

const HIDDEN_SCHEMAS = ['work'];
const MOST_OPENED_MATCHES = 5;
const HINT = 'Find a view or column';

export function objectList(allEntries, insert) {
  const entries = allEntries.filter(entry => entry.columns.length > 0 && !HIDDEN_SCHEMAS.includes(entry.schema));
  const input = element('input', { type: 'search', placeholder: HINT, ariaLabel: HINT });
  const list = element('div', { className: 'objects' });

  function show() {
    const query = input.value.trim();
    const results = query ? searchEntries(entries, query) : entries.map(entry => ({ entry, columns: [] }));
    const folds = results.map((result, place) => fold(result, query !== '' && place < MOST_OPENED_MATCHES, insert));
    list.replaceChildren(...(folds.length > 0 ? folds : [element('p', { className: 'note' }, 'Nothing matches.')]));
  }

  input.oninput = show;
  show();
  return [input, list];
}

function fold({ entry, columns: matched }, isOpen, insert) {
  const node = element('details', { open: isOpen }, element('summary', {}, element('code', {}, entry.name)));
  const columnLine = column =>
    element(
      'li',
      { className: matched.includes(column) ? 'matched' : '' },
      button(column.name, () => insert(column.name)),
      element('span', { className: 'note' }, ` ${column.type}. ${column.meaning ?? ''}`),
    );

  // The columns are listed when the object is first opened.
  node.ontoggle = () => {
    if (node.open && node.children.length === 1) {
      node.append(
        element('p', { className: 'note' }, entry.meaning),
        button('Put its name in the query', () => insert(entry.name)),
        element('ul', {}, ...[...new Set([...matched, ...entry.columns])].map(columnLine)),
      );
    }
  };
  node.ontoggle();
  return node;
}
