// The SQL page: an editor, the dictionary beside it, a grid of the result, and downloads. The address holds the query.
import { choose } from '../common/address.js';
import { button, element, setText } from '../common/dom.js';
import { counted } from '../common/words.js';
import { saveFile } from '../page/download.js';
import { drawPages } from '../page/table.js';
import { objectList } from './objects.js';
import { request } from './requests.js';

const FIRST_QUERY = 'SELECT source, files, rows_kept\nFROM answers.source_totals\nORDER BY rows_kept DESC;';
const LEAD = 'Ask in T-SQL. A query can only read. Ctrl and Enter runs it.';
const NUMBER_TYPES = /^((tiny|small|big)?int|decimal|numeric|float|real|(small)?money)/i;

export class SqlPage {
  id = 'sql';
  title = 'SQL';

  constructor(source) {
    Object.assign(this, { source, shownQuery: null, running: null });
    this.editor = element('textarea', { name: 'query', ariaLabel: 'Query', spellcheck: false, value: FIRST_QUERY });
    this.editor.onkeydown = event => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
        event.preventDefault();
        this.submit();
      }
    };
    this.stopButton = button('Stop', () => this.running.abort(), { hidden: true });
    this.message = element('p', { className: 'message', role: 'status', hidden: true });
    this.grid = element('div', { className: 'grid' });
    this.dictionary = element('aside', { className: 'card', ariaLabel: 'Dictionary' });
    const buttons = element(
      'div',
      { className: 'actions' },
      button('Run', () => this.submit(), { className: 'run' }),
      this.stopButton,
      button('Download CSV', () => this.download('csv'), { className: 'download' }),
      button('Download Parquet', () => this.download('parquet')),
    );
    const work = element('div', { className: 'card' }, this.editor, buttons, this.message, this.grid);
    this.node = element(
      'section',
      { className: 'page', id: this.id },
      element('h2', {}, this.title),
      element('p', { className: 'lead' }, LEAD),
      element('div', { className: 'workbench' }, work, this.dictionary),
    );
  }

  async show(choices) {
    const query = choices.get('query');
    const listing = this.showDictionary();
    if (query !== null && query !== this.shownQuery) {
      this.editor.value = this.shownQuery = query;
      this.grid.replaceChildren();
      await this.ask('grid', async response => this.showResult(await response.json()));
    }

    await listing;
  }

  async showDictionary() {
    const entries = await this.source.dictionary();
    if (this.dictionary.children.length === 0) {
      this.dictionary.append(...objectList(entries, name => this.insert(name)));
    }
  }

  insert(name) {
    this.editor.setRangeText(name, this.editor.selectionStart, this.editor.selectionEnd, 'end');
    this.editor.focus();
  }

  // The same query runs again without another step in the history.
  submit() {
    const replaces = this.editor.value === this.shownQuery;
    this.shownQuery = null;
    choose({ query: this.editor.value }, { replaces });
  }

  download(format) {
    return this.ask(format, async response => {
      saveFile(`query.${format}`, await response.blob());
      return `Saved as query.${format}.`;
    });
  }

  // Sends the editor's query. `use` takes the response, and gives the sentence to show. An earlier query is stopped.
  async ask(format, use) {
    this.running?.abort();
    const running = (this.running = new AbortController());
    const body = JSON.stringify({ sql: this.editor.value });
    const options = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body, signal: running.signal };
    this.say('Running…', { isRunning: true });
    try {
      this.say(await use(await request(`api/query?format=${format}`, options)));
    } catch (error) {
      if (running === this.running) {
        this.say(running.signal.aborted ? 'Stopped.' : error.message, { hasFailed: !running.signal.aborted });
      }
    }
  }

  say(text, { isRunning = false, hasFailed = false } = {}) {
    setText(this.message, text);
    this.message.classList.toggle('failed', hasFailed);
    this.stopButton.hidden = !isRunning;
  }

  showResult({ columns, rows, is_cut: isCut }) {
    const classes = columns.map(column => (NUMBER_TYPES.test(column.type) ? 'number' : ''));
    const head = columns.map((column, place) =>
      element('th', { className: classes[place], scope: 'col' }, column.name),
    );
    const cell = (value, place) =>
      element('td', { className: `${classes[place]}${value === null ? ' null' : ''}` }, String(value ?? 'NULL'));
    drawPages(this.grid, 'Result', head, rows, row => row.map(cell));
    return isCut ? `The first ${counted(rows.length, 'row')}. The query has more.` : `${counted(rows.length, 'row')}.`;
  }
}
