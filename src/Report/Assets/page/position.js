// Keeps the reader's position with each step of the history, so that Back and a reload return to it.
// A position is an element and its distance from the top, because the cards above it may not be drawn yet.

const SAVE_DELAY_MILLIS = 200;
const LANDMARKS = '.page:not([hidden]) :is(.card:not([hidden]), .entry)';

export function keepPosition() {
  history.scrollRestoration = 'manual';
  let saving;
  addEventListener('scroll', () => {
    clearTimeout(saving);
    saving = setTimeout(savePosition, SAVE_DELAY_MILLIS);
  });
  addEventListener('hashchange', () => clearTimeout(saving));

  // A link leaves the step before the delay is over.
  addEventListener('click', savePosition, { capture: true });
}

function savePosition() {
  const landmark = [...document.querySelectorAll(LANDMARKS)].find(node => node.getBoundingClientRect().top >= 0);
  const position = { id: landmark?.id, top: landmark?.getBoundingClientRect().top, scrollY };
  history.replaceState({ position }, '');
}

// Goes to where the reader was at this step. At a new step, goes to the target, or else to the top.
export function restorePosition(target) {
  const position = history.state?.position;
  const landmark = position?.id && position.scrollY > 0 ? document.getElementById(position.id) : null;
  if (landmark) {
    scrollBy(0, landmark.getBoundingClientRect().top - position.top);
  } else if (position) {
    scrollTo(0, position.scrollY);
  } else if (target) {
    target.scrollIntoView();
  } else {
    scrollTo(0, 0);
  }
}
