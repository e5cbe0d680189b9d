// The legends of the charts that Plotly does not draw.
import { element } from './dom.js';

// Each item has a `name`, and a `fill` that is a CSS colour.
export function legend(items, title = null) {
  const keys = items.map(({ name, fill }) => {
    const swatch = element('i');
    swatch.style.background = fill;
    return element('span', {}, swatch, name);
  });
  return element('div', { className: 'legend' }, title && element('b', {}, title), ...keys);
}

export const groupLegend = groups =>
  legend(groups.map(({ name, colourName }) => ({ name, fill: `var(--${colourName})` })));
