// Starts the front end, which the report's file and the live pages share. It shows the page that the address names.
//
// A source gives the data: `chart(page, id, narrowing)`, `dictionary()` and `geography()`, and says if it `isLive`.
// A page has an `id`, a `title`, a `node` and `show(choices, place)`.
import { addressOf, choose, onAddressChange, readAddress } from './common/address.js';
import { button, element } from './common/dom.js';
import { applyTheme, currentTheme, onSystemThemeChange } from './common/theme.js';
import { withLabels } from './data/chart.js';
import { readEmbedded } from './data/embedded.js';
import { DictionaryPage } from './page/dictionary.js';
import { ChartPage } from './page/page.js';
import { keepPosition, restorePosition } from './page/position.js';
import { preparePrinting, printAll } from './page/printing.js';
import { statusLine } from './page/status.js';

const RESIZE_DELAY_MILLIS = 150;

export async function start(source, otherPages = []) {
  const { pages: outlines, status } = await readEmbedded('outline');
  for (const filter of outlines.flatMap(outline => outline.filters)) {
    filter.column = withLabels(filter.column);
  }

  const context = { source, linked: (column, value, text) => linked(outlines, column, value, text) };
  const chartPages = outlines.map(outline => new ChartPage(outline, context));
  const dictionary = new DictionaryPage(outlines, source);
  const pages = [...chartPages, ...otherPages, dictionary];
  const frame = drawFrame(pages, status, () => printAll(chartPages));

  // Any place with a dot in it is an object of the dictionary.
  const pageAt = place => pages.find(page => page.id === place) ?? (place.includes('.') ? dictionary : pages[0]);

  async function show({ hasMoved }) {
    const { place, choices } = readAddress();
    const page = pageAt(place);
    document.body.dataset.drawn = 'false';
    applyTheme();
    frame.mark(page);
    pages.forEach(each => (each.node.hidden = each !== page));
    await page.show(choices, place);
    if (hasMoved) {
      restorePosition(targetOf(page, place, choices));
    }

    document.body.dataset.drawn = 'true';
  }

  let resizing;
  addEventListener('resize', () => {
    clearTimeout(resizing);
    resizing = setTimeout(() => chartPages.forEach(page => page.redraw()), RESIZE_DELAY_MILLIS);
  });
  onAddressChange(show);
  onSystemThemeChange(() => show({ hasMoved: false }));
  preparePrinting(chartPages, () => show({ hasMoved: false }));
  keepPosition();
  await show({ hasMoved: true });
}

// The card or the dictionary's entry that the address names.
function targetOf(page, place, choices) {
  const card = page.cards?.find(each => each.outline.id === choices.get('chart'));
  return card?.node ?? (place === page.id ? null : document.getElementById(place));
}

// A value's text, as a link where its column names a page for each value and this report has that page.
function linked(outlines, column, value, text) {
  const page = outlines.find(outline => outline.name === column.page);
  const filter = page?.filters.find(each => each.isRequired);
  if (!filter || value === null) {
    return text;
  }

  return element('a', { href: addressOf(`page-${page.name}`, { [filter.column.name]: value }) }, text);
}

// Adds what surrounds the pages: the tools, the status line and the links. `mark` says which page is open.
function drawFrame(pages, status, print) {
  const themeButton = button('', () =>
    choose({ theme: currentTheme() === 'dark' ? 'light' : 'dark' }, { replaces: true }),
  );
  const links = new Map(pages.map(page => [page, element('a', {}, page.title)]));
  const health = pages.find(page => page.id === 'page-health');
  const healthLink = health ? element('a', {}, 'Details') : null;
  const masthead = document.querySelector('.masthead');
  masthead.append(element('div', { className: 'tools' }, themeButton, button('Print all', print)));
  masthead.after(
    ...(status ? [statusLine(status, healthLink)] : []),
    element('nav', { ariaLabel: 'Pages' }, ...links.values()),
  );
  document.querySelector('main').append(...pages.map(page => Object.assign(page.node, { hidden: true })));

  function mark(open) {
    document.title = `${open.title} · Warehouse report`;
    themeButton.textContent = currentTheme() === 'dark' ? 'Light theme' : 'Dark theme';
    healthLink?.setAttribute('href', addressOf(health.id));
    for (const [page, link] of links) {
      Object.assign(link, { href: addressOf(page.id), ariaCurrent: page === open ? 'page' : null });
    }
  }

  return { mark };
}
