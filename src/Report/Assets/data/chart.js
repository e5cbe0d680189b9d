// A chart as the scripts use it: its definition with each column's name replaced by the column, and its rows.

export const valuesOf = (rows, column) => rows.map(row => row[column.place]);
export const ascending = (first, second) => first - second;
export const largest = values => values.reduce((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);

export const withLabels = column => ({
  ...column,
  labels: new Map(column.labels.map(label => [label.key, label.value])),
});

export function chartFrom(data) {
  const allColumns = data.columns.map((column, place) => ({ ...withLabels(column), place }));
  const find = name => allColumns.find(column => column.name.toLowerCase() === name?.toLowerCase());
  const definition = data.definition;
  return {
    ...definition,
    allColumns,
    columns: allColumns.filter(column => !column.isHidden),
    find,
    x: find(definition.x),
    y: definition.y.map(find),
    ends: definition.ends.map(find),
    series: find(definition.series),
    pick: find(definition.pick),
    colour: find(definition.colour),
    size: find(definition.size),
    marks: find(definition.marks),
    asOf: find(definition.asOf),
    details: definition.details.map(find),
    month: find(data.monthColumn),
    held: find(data.heldColumn),
    follows: data.follows,
    step: data.step,
    isCut: data.isCut,
    rows: data.values[0].map((_, row) => data.values.map(values => values[row])),
  };
}

// Values with labels come first, in the labels' order, and the rest keep their order.
export function inLabelOrder(column, values) {
  const places = new Map([...column.labels.keys()].map((key, place) => [key, place]));
  const placeOf = value => places.get(String(value)) ?? places.size;
  return values.toSorted((first, second) => placeOf(first) - placeOf(second));
}

export const distinct = (rows, column) => inLabelOrder(column, [...new Set(valuesOf(rows, column))]);

// The rows in lists, one for each value of the key.
export function grouped(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.has(key)) {
      groups.set(key, []);
    }

    groups.get(key).push(row);
  }

  return [...groups.values()];
}
