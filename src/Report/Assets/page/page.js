// One page of charts. It hands the state in the address to its parts, and draws only the cards that are in view.
import { element } from '../common/dom.js';
import { Card } from './card.js';
import { controlsOf, narrowingOf } from './controls.js';
import { Figure, Notice } from './headlines.js';

// These choices change how a selection is shown, and not which rows it has.
const CHOICES_OF_LOOK = ['chart', 'tables', 'theme'];

// A card is drawn when it comes this near to the window.
const DRAWING_MARGIN = '400px';

export class ChartPage {
  constructor(page, context) {
    Object.assign(this, { page, context, id: `page-${page.name}`, title: page.title, inView: new Set() });
    const isNotice = chart => chart.kind === 'notice';
    const notices = page.charts.filter(isNotice).map(outline => new Notice(page, outline, context));
    const figures = page.figures.map(outline => new Figure(page, outline, context));
    this.headlines = [...notices, ...figures];
    this.cards = page.charts.filter(chart => !isNotice(chart)).map(outline => new Card(page, outline, context));
    this.controls = element('div', { className: 'controls', role: 'group', ariaLabel: 'Narrow this page' });
    this.node = element(
      'section',
      { className: 'page', id: this.id },
      element('h2', { tabIndex: -1 }, page.title),
      element('p', { className: 'lead' }, page.description ?? ''),
      ...notices.map(notice => notice.node),
      this.controls,
      element('dl', { className: 'figures' }, ...figures.map(figure => figure.node)),
      element('div', { className: 'cards' }, ...this.cards.map(card => card.node)),
    );

    const watcher = new IntersectionObserver(changes => this.noteInView(changes), { rootMargin: DRAWING_MARGIN });
    this.cards.forEach(card => watcher.observe(card.node));
  }

  async show(choices) {
    const state = this.stateOf(choices);
    this.showControls(state);
    this.cards.forEach(card => card.setState(state));
    const headlines = this.headlines.map(headline => headline.update(state));

    // The file has its rows at hand, so all cards are worded. A live page asks the database only for those in view.
    const wanted = this.context.source.isLive ? [...this.inView] : this.cards;
    await Promise.all([...headlines, ...wanted.map(card => this.readAndDraw(card))]);
  }

  redraw() {
    this.inView.forEach(card => card.draw());
  }

  // For paper, where every card is in view.
  readAll() {
    return Promise.all(this.cards.map(card => card.read()));
  }

  drawAll() {
    this.cards.forEach(card => card.draw());
  }

  stateOf(choices) {
    const narrowing = narrowingOf(this.page, choices);
    const required = this.page.filters.filter(filter => filter.isRequired).map(filter => filter.column.name);
    const ofRows = [...choices].filter(([name]) => !CHOICES_OF_LOOK.includes(name));
    return {
      choices,
      narrowing,
      key: JSON.stringify(ofRows.toSorted()),
      isNarrowed: ofRows.some(([name]) => !required.includes(name)),
      openTables: choices.get('tables')?.split(',') ?? [],
    };
  }

  // A control that has the focus is kept, so that the reader can go on typing in it or stepping through it.
  showControls({ narrowing }) {
    const focused = this.controls.contains(document.activeElement) ? document.activeElement : null;
    const fresh = controlsOf(this.page, narrowing, this.context.source.isLive);
    const twin = fresh.find(node => focused && node.lastChild.name === focused.name);
    if (twin?.lastChild.value !== focused?.value || !twin) {
      this.controls.replaceChildren(...fresh);
      return;
    }

    const kept = focused.parentNode;
    [...this.controls.children].filter(node => node !== kept).forEach(node => node.remove());
    kept.before(...fresh.slice(0, fresh.indexOf(twin)));
    kept.after(...fresh.slice(fresh.indexOf(twin) + 1));
  }

  noteInView(changes) {
    for (const change of changes) {
      const card = this.cards.find(each => each.node === change.target);
      if (change.isIntersecting) {
        this.inView.add(card);
        this.readAndDraw(card);
      } else {
        this.inView.delete(card);
      }
    }
  }

  async readAndDraw(card) {
    await card.read();
    if (this.inView.has(card)) {
      card.draw();
    }
  }
}
