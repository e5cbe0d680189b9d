// Paper shows every card of the pages that are open, light and at the paper's width.
import { applyTheme } from '../common/theme.js';

// The browser lays out for paper after its event, too late for a chart, so the page takes the paper's width first.
export function preparePrinting(pages, afterwards) {
  addEventListener('beforeprint', () => {
    document.body.classList.add('printing');
    applyTheme({ isPrinting: true });
    pages.filter(page => !page.node.hidden).forEach(page => page.drawAll());
  });
  addEventListener('afterprint', () => {
    document.body.classList.remove('printing');
    afterwards();
  });
}

// The page that is open keeps its selection, and the others are printed whole.
export async function printAll(pages) {
  for (const page of pages) {
    if (page.node.hidden) {
      page.node.hidden = false;
      await page.show(new URLSearchParams());
    }

    await page.readAll();
  }

  print();
}
