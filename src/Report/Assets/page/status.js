// The line at the top of every page: what was loaded last, and whether anything needs a look.
import { element } from '../common/dom.js';
import { counted, timeWords } from '../common/words.js';

const VERDICTS = {
  blocked: '✕ A check blocks.',
  warned: '! Needs a look.',
  unchecked: 'Not checked yet.',
  well: '✓ All is well.',
};

export function statusLine(status, healthLink) {
  const troubles = [
    [status.blockingChecks, 'blocking check', 'failed'],
    [status.warningChecks, 'check', 'warned'],
    [status.refusedFiles, 'file', 'refused'],
    [status.rowsRejected, 'row', 'rejected'],
  ]
    .filter(([count]) => count > 0)
    .map(([count, noun, verb]) => `${counted(count, noun)} ${verb}`);
  const verdict = verdictOf(status, troubles);
  const findings = troubles.length > 0 ? troubles.join(', ') : `${counted(status.passedChecks, 'check')} passed`;
  const lastLoad =
    status.files === 0
      ? 'No file is loaded.'
      : `${counted(status.files, 'file')} loaded, last ${status.lastFileName} on ${timeWords(status.lastLoadedAtUtc)} UTC.`;
  const parts = [element('b', {}, VERDICTS[verdict]), ` ${findings}. ${lastLoad} `, healthLink];
  return element('p', { className: `status ${verdict}` }, ...parts);
}

function verdictOf(status, troubles) {
  if (troubles.length > 0) {
    return status.blockingChecks > 0 ? 'blocked' : 'warned';
  }

  return status.passedChecks > 0 ? 'well' : 'unchecked';
}
