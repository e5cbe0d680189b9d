// A chart's card. It works out one selection from the address, and shows that in its sentence, picture, table and
// download.
import { clearPlot, drawPlot } from '../charts/plot.js';
import { drawRanking } from '../charts/ranking.js';
import { addressOf, addressWith, choose } from '../common/address.js';
import { button, element, setText } from '../common/dom.js';
import { words } from '../common/words.js';
import { select } from '../data/selection.js';
import { answerOf, partsNote, tooLittleSentence } from '../data/sentences.js';
import { drawMap, isMap, unmappedSentence } from '../maps/map.js';
import { scopeNote, valueSelect } from './controls.js';
import { downloadSelection } from './download.js';
import { drawTable } from './table.js';

const paragraph = className => element('p', { className, hidden: true });

export class Card {
  constructor(page, outline, context) {
    Object.assign(this, { page, outline, context, state: null, shown: null, drawnAs: null });
    this.title = element('a', {}, outline.title);
    this.view = element('a', {}, outline.view);
    this.picker = element('span');
    this.scope = paragraph('scope');
    this.answer = paragraph('answer');
    this.plot = element('div', { className: 'plot' });
    this.note = paragraph('note');
    this.table = element('div', { className: 'table-holder' });
    this.tableButton = button('Table', () => this.toggleTable(), { className: 'show' });
    this.downloadButton = button('Download CSV', () => this.download(), { className: 'download' });
    this.node = element(
      'figure',
      { className: `card ${outline.kind}${outline.isWide ? ' wide' : ''}`, id: `${page.name}/${outline.id}` },
      element('header', {}, element('h3', {}, this.title), this.picker),
      this.scope,
      this.answer,
      this.plot,
      this.table,
      this.note,
      element('figcaption', {}, this.view, this.tableButton, this.downloadButton),
    );
  }

  // Takes the page's new state. What it showed of an earlier selection goes at once.
  setState(state) {
    this.title.href = addressWith({ chart: this.outline.id });
    this.view.href = addressOf(this.view.textContent.toLowerCase());
    const hasChanged = state.key !== this.state?.key;
    this.state = state;
    if (hasChanged) {
      this.node.style.minHeight = `${this.node.offsetHeight}px`;
      Object.assign(this, { shown: null, reading: null, drawnAs: null });
      Object.assign(this.node, { hidden: false, ariaBusy: 'true' });
      this.downloadButton.disabled = true;
      [this.scope, this.answer, this.note].forEach(node => setText(node, null));
      clearPlot(this.plot);
      this.table.replaceChildren();
    }
  }

  // Reads the selection and words it, once for each state.
  read() {
    this.reading ??= this.readSelection(this.state).catch(error => this.fail(error));
    return this.reading;
  }

  async readSelection(state) {
    const { source } = this.context;
    const chart = await source.chart(this.page.name, this.outline.id, state.narrowing);
    const geography = isMap(chart) ? await source.geography() : null;
    if (state.key !== this.state.key) {
      return;
    }

    const selection = select(chart, { ...state.narrowing, isDone: source.isLive }, state.choices);
    const instead = this.sentenceInstead(chart, selection.rows, geography);
    this.shown = { chart, geography, ...selection, instead };
    this.showWords();
  }

  // The sentence that stands in for a picture which cannot be drawn, or null.
  sentenceInstead(chart, rows, geography) {
    if (rows.length === 0) {
      const picked = chart.pick && this.state.choices.get(chart.pick.name);
      return `There is nothing here for ${picked ? words(chart.pick, picked) : 'this selection'}.`;
    }

    return isMap(chart) ? unmappedSentence(chart, rows, geography) : tooLittleSentence(chart, rows);
  }

  showWords() {
    const { chart, rows, instead } = this.shown;
    const cutNote = chart.isCut && `Only the first rows fit here. \`warehouse export ${chart.view}\` gives all.`;
    const notes = instead ? [cutNote] : [partsNote(chart, rows), chart.note, cutNote];
    setText(this.scope, scopeNote(this.page, chart, this.state.narrowing));
    setText(this.answer, instead ?? answerOf(chart, rows));
    setText(this.note, notes.filter(Boolean).join(' '));
    this.showPicker();
    this.view.textContent = chart.view;
    this.view.href = addressOf(chart.view.toLowerCase());
    this.downloadButton.disabled = rows.length === 0;

    // A chart that the reader has not narrowed, and that has no rows, does not belong on the page.
    this.node.hidden = rows.length === 0 && !this.state.isNarrowed;
  }

  // A value that the page's own filter has chosen needs no second list.
  showPicker() {
    const { chart, options, picked } = this.shown;
    const hadFocus = this.picker.contains(document.activeElement);
    this.picker.replaceChildren();
    if (chart.pick && options.length > 0 && !this.state.narrowing.values.has(chart.pick.name)) {
      const list = valueSelect(chart.pick, options, this.state.choices.get(chart.pick.name) ?? String(picked));
      list.disabled = list.options.length === 1;
      this.picker.append(list);
      if (hadFocus) {
        list.focus({ preventScroll: true });
      }
    }
  }

  // Draws what has been read, unless it is already drawn at this width and in this theme.
  draw() {
    const look = `${this.node.clientWidth} ${document.documentElement.dataset.theme} ${this.isTableOpen}`;
    if (!this.shown || look === this.drawnAs || this.node.clientWidth === 0) {
      return;
    }

    this.drawnAs = look;
    try {
      this.drawRows(this.shown);
      this.finish();
    } catch (error) {
      this.fail(error);
    }
  }

  drawRows({ chart, rows, geography, instead }) {
    const context = { ...this.context, geography };
    const hasPicture = chart.kind !== 'table' && !instead;

    // The few rows of a chart with too little data are shown in its place. A map's many rows wait for the button.
    const isTableAlone = !hasPicture && !isMap(chart);
    this.tableButton.hidden = isTableAlone || rows.length === 0;
    clearPlot(this.plot);
    this.plot.hidden = !hasPicture;
    if (hasPicture) {
      const drawPicture = isMap(chart) ? drawMap : chart.kind === 'ranking' ? drawRanking : drawPlot;
      Object.assign(this.plot, { role: drawPicture === drawPlot ? 'img' : 'group', ariaLabel: chart.title });
      drawPicture(this.plot, chart, rows, context);
    }

    this.tableButton.ariaExpanded = String(this.isTableOpen);
    this.table.replaceChildren();
    if (rows.length > 0 && (isTableAlone || this.isTableOpen)) {
      drawTable(this.table, chart, rows, context);
    }
  }

  finish() {
    this.node.style.minHeight = '';
    this.node.ariaBusy = 'false';
  }

  fail(error) {
    console.error(error);
    setText(this.answer, `This could not be drawn. ${error.message}`);
    this.plot.hidden = true;
    this.finish();
  }

  get isTableOpen() {
    return this.state.openTables.includes(this.outline.id);
  }

  toggleTable() {
    const others = this.state.openTables.filter(id => id !== this.outline.id);
    choose({ tables: (this.isTableOpen ? others : [...others, this.outline.id]).join(',') }, { replaces: true });
  }

  download() {
    const { chart, rows, picked } = this.shown;
    const { from, to, values } = this.state.narrowing;
    const chosen = new Set([...chart.follows.map(name => values.get(name)), picked?.toString()]);
    const period = chart.step ? [from && `from ${from}`, to && `to ${to}`] : [];
    downloadSelection(chart, rows, [this.page.name, this.outline.id, ...chosen, ...period].filter(Boolean));
  }
}
