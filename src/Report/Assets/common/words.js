// Puts values into words. A row is an array of values, and each column's `place` is its index in a row.

export const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const FORMAT_BY_DECIMALS = [0, 1, 2, 3, 4].map(
  digits => new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);

// The least number that is shown with no decimals, with one, with two, and so on.
const LEAST_FOR_DECIMALS = [1000, 100, 1, 0.01, 0];

export const isTime = column => ['month', 'day', 'time'].includes(column.format);
export const isNumber = column => ['whole', 'number', 'percent', 'share', 'dollars'].includes(column.format);
export const whole = number => FORMAT_BY_DECIMALS[0].format(number);
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
export const listed = (items, type = 'conjunction') => new Intl.ListFormat('en-GB', { type }).format(items);

// A time is ISO text, such as 2024-03-09 17:30:00.
export const monthWords = time => `${MONTHS[time.slice(5, 7) - 1]} ${time.slice(0, 4)}`;
export const dayWords = time => `${Number(time.slice(8, 10))} ${monthWords(time)}`;
export const timeWords = time => `${dayWords(time)}, ${time.slice(11, 16)}`;

// `scale` decides the decimals. Values that are read together are given the same one.
export function words(column, value, scale = Math.abs(value)) {
  if (value === null) {
    return isNumber(column) ? '–' : 'Unknown';
  }

  const text = String(value);
  if (column.labels.has(text) || (isNumber(column) && typeof value !== 'number')) {
    return column.labels.get(text) ?? text;
  }

  switch (column.format) {
    case 'whole':
      return decimal(value, 0);
    case 'number':
      return decimal(value, scale === 0 ? 0 : LEAST_FOR_DECIMALS.findIndex(least => scale >= least));
    case 'percent':
      return `${decimal(value, scale < 1 ? 2 : 1)}%`;
    case 'share':
      return `${decimal(value * 100, 1)}%`;
    case 'dollars':
      return `$${decimal(value, scale >= 10000 ? 0 : 2)}`;
    case 'hour':
      return `${text.padStart(2, '0')}:00`;
    case 'month':
      return monthWords(text);
    case 'day':
      return dayWords(text);
    case 'time':
      return timeWords(text);
    case 'name':
      return text.charAt(0).toUpperCase() + text.slice(1).replace(/[-_]/g, ' ');
    default:
      return text;
  }
}

// With a true minus sign, and none before a number that rounds to zero.
function decimal(value, digits) {
  const text = FORMAT_BY_DECIMALS[digits].format(value);
  return /[1-9]/.test(text) ? text.replace('-', '−') : text.replace('-', '');
}
