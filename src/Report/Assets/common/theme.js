// The light and dark themes. Their colours are in style/1-theme.css, and Plotly is handed them from there.
import { readAddress } from './address.js';

export const COLOUR_NAMES = ['blue', 'orange', 'green', 'red', 'sky', 'pink', 'yellow', 'grey'];

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

export const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
export const currentTheme = () => document.documentElement.dataset.theme;
export const onSystemThemeChange = listener => prefersDark.addEventListener('change', listener);

// The address decides, and else the reader's system. Paper is always light.
export function applyTheme({ isPrinting = false } = {}) {
  const chosen = readAddress().choices.get('theme') ?? (prefersDark.matches ? 'dark' : 'light');
  document.documentElement.dataset.theme = chosen === 'dark' && !isPrinting ? 'dark' : 'light';
}
