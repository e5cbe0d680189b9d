// The line that follows the server's runs: the progress of the current one, how the last ended, and when the next is.
// When a run has changed the data, it offers the new answers, and leaves the page as it is until they are asked for.
import { button, element } from '../common/dom.js';
import { timeWords, whole } from '../common/words.js';
import { getJson } from './requests.js';

const BUSY_MILLIS = 1000;
const IDLE_MILLIS = 5000;

export function followRuns() {
  const text = element('span');
  const bar = element('progress', { hidden: true, ariaLabel: 'The current run' });
  const reload = button('Show the new data', () => location.reload(), { hidden: true });
  const line = element('p', { className: 'status run', hidden: true }, bar, text, reload);
  document.querySelector('nav').before(line);
  let shownVersion;

  async function look() {
    const status = await getJson('api/status').catch(() => null);
    shownVersion ??= status?.data_version;
    text.textContent = status ? sentenceOf(status) : 'The server does not answer.';
    reload.hidden = !status || status.is_running || status.data_version === shownVersion;
    line.hidden = text.textContent === '' && reload.hidden;
    line.classList.toggle('blocked', !status || (!status.is_running && status.last_run?.is_success === false));
    showProgress(bar, status);
    setTimeout(look, status?.is_running ? BUSY_MILLIS : IDLE_MILLIS);
  }

  look();
}

// A bar with no value shows that work goes on, when its size is not known.
function showProgress(bar, status) {
  bar.hidden = !status?.is_running;
  if (status?.total > 0) {
    bar.value = status.done / status.total;
  } else {
    bar.removeAttribute('value');
  }
}

function sentenceOf(status) {
  if (status.is_running) {
    const count = status.total > 0 ? `, ${whole(status.done)} of ${whole(status.total)} ${status.unit ?? ''}` : '';
    return `Running since ${timeWords(status.started_at_utc)} UTC: ${status.step ?? 'starting'}${count.trimEnd()}.`;
  }

  const next = status.next_run_at_utc && `The next is on ${timeWords(status.next_run_at_utc)} UTC.`;
  return [status.last_run && lastRunSentence(status.last_run), next].filter(Boolean).join(' ');
}

function lastRunSentence(run) {
  const time = `${timeWords(run.finished_at_utc)} UTC`;
  return run.is_success ? `The last run ended on ${time}.` : `The last run failed on ${time}: ${run.message}`;
}
