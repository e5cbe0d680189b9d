// The report's one state, which is the address after the #: a place, and then the reader's choices as a query.
// For example, #page-sales?from=2021-01&shop=north&chart=cups-by-month.
// Controls change the address, and the pages are drawn from it. So a reload, a link and Back all show the same.

// These choices go with the reader from page to page.
const LASTING_CHOICES = ['theme'];

const listeners = [];

export function readAddress() {
  const [place, ...query] = location.hash.slice(1).split('?');
  return { place: decoded(place), choices: new URLSearchParams(query.join('?')) };
}

// The address of another place, with these choices.
export function addressOf(place, choices = {}) {
  const lasting = [...readAddress().choices].filter(([name]) => LASTING_CHOICES.includes(name));
  return written(place, new URLSearchParams([...lasting, ...Object.entries(choices)]));
}

// The present address with some choices changed. An empty value removes a choice.
export function addressWith(changes) {
  const { place, choices } = readAddress();
  for (const [name, value] of Object.entries(changes)) {
    if (value === null || value === '') {
      choices.delete(name);
    } else {
      choices.set(name, value);
    }
  }

  return written(place, choices);
}

// Changes some choices and leaves the reader where they are. Back undoes it, unless it replaces the last step.
export function choose(changes, { replaces = false } = {}) {
  const address = addressWith({ chart: null, ...changes });
  if (replaces) {
    history.replaceState(history.state, '', address);
  } else {
    history.pushState(history.state, '', address);
  }

  listeners.forEach(listener => listener({ hasMoved: false }));
}

export function onAddressChange(listener) {
  listeners.push(listener);
  addEventListener('hashchange', () => listener({ hasMoved: true }));
}

function written(place, choices) {
  const query = choices.toString();
  return `#${encodeURIComponent(place)}${query ? '?' : ''}${query}`;
}

// A link that was cut short in a message may end in half an escape.
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
