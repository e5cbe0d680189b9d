// Finds words among the dictionary's objects and columns, and among the charts' titles.

// Underscores and case count for nothing, so that "tip amount" finds tip_amount.
const wordsOf = text =>
  text
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);

// Each word that is sought must begin a word of the text.
function matcher(query) {
  const sought = wordsOf(query);
  return (...texts) => {
    const found = wordsOf(texts.filter(Boolean).join(' '));
    return sought.length > 0 && sought.every(word => found.some(each => each.startsWith(word)));
  };
}

// Returns each entry that matches with its matching columns. Those that match by a name come first.
export function searchEntries(entries, query) {
  const matches = matcher(query);
  const results = entries.map(entry => ({
    entry,
    columns: entry.columns
      .filter(column => matches(column.name, column.meaning) || matches(entry.name, column.name))
      .sort((first, second) => matches(second.name) - matches(first.name)),
    isByName: matches(entry.name) || entry.columns.some(column => matches(column.name)),
  }));
  return results
    .filter(({ entry, columns }) => columns.length > 0 || matches(entry.name, entry.meaning))
    .sort((first, second) => second.isByName - first.isByName);
}

export function searchCharts(pages, query) {
  const matches = matcher(query);
  return pages.flatMap(page =>
    page.charts
      .filter(chart => chart.kind !== 'notice' && matches(page.title, chart.title))
      .map(chart => ({ page, chart })),
  );
}
