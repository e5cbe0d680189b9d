// The entry of the live pages, which ask their server for each chart's selection.
import { start } from './app.js';
import { chartFrom } from './data/chart.js';
import { once } from './data/embedded.js';
import { getJson } from './live/requests.js';
import { followRuns } from './live/runs.js';
import { SqlPage } from './live/sql.js';
import { firstDay, lastDay } from './page/controls.js';

const read = once(name => getJson(`api/report/${name}`));

async function readChart(page, id, { from, to, values }) {
  const period = Object.entries({ from: firstDay(from), to: lastDay(to) }).filter(([, day]) => day);
  const query = new URLSearchParams([...period, ...values]);
  return chartFrom(await getJson(`api/report/rows/${encodeURIComponent(page)}/${encodeURIComponent(id)}?${query}`));
}

const source = {
  isLive: true,
  chart: readChart,
  dictionary: () => read('dictionary'),
  geography: () => read('geography'),
};

start(source, [new SqlPage(source)]).then(followRuns);
