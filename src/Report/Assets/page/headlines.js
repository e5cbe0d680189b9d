// What stands above a page's cards: its figures, and its notices. Both follow the selection as the cards do.
import { element, setText } from '../common/dom.js';
import { whole, words } from '../common/words.js';
import { select } from '../data/selection.js';
import { fill } from '../data/sentences.js';
import { scopeNote } from './controls.js';

class Headline {
  constructor(page, outline, { source }) {
    Object.assign(this, { page, outline, source, key: null });
  }

  async update(state) {
    if (state.key === this.key) {
      return;
    }

    this.key = state.key;
    this.node.ariaBusy = 'true';
    try {
      const chart = await this.source.chart(this.page.name, this.outline.id, state.narrowing);
      if (state.key === this.key) {
        const { rows } = select(chart, { ...state.narrowing, isDone: this.source.isLive }, state.choices);
        this.show(chart, rows, state);
        this.node.ariaBusy = 'false';
      }
    } catch (error) {
      console.error(error);
      Object.assign(this.node, { hidden: true, ariaBusy: 'false' });
    }
  }
}

export class Figure extends Headline {
  value = element('dd', {}, '…');
  scope = element('dd', { className: 'scope', hidden: true });
  node = element('div', {}, element('dt', {}, this.outline.title), this.value, this.scope);

  show(chart, rows, state) {
    const [column] = chart.columns;
    const known = rows.filter(row => row[column.place] !== null);
    const isCount = column.total === 'distinct';
    const text = known.length === 0 ? '–' : isCount ? whole(known.length) : words(column, known[0][column.place]);
    setText(this.value, text);
    setText(this.scope, scopeNote(this.page, chart, state.narrowing));
    this.node.hidden = known.length === 0 && !state.isNarrowed;
  }
}

// A sentence for each row of its view, such as why the page has no forecast.
export class Notice extends Headline {
  node = element('aside', { className: 'notice', hidden: true, ariaLabel: this.outline.title });

  show(chart, rows) {
    this.node.replaceChildren(...rows.map(row => element('p', {}, fill(chart, chart.answer.text, row))));
    this.node.hidden = rows.length === 0;
  }
}
