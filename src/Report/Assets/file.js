// The entry of the report's file, which holds all its data.
import { start } from './app.js';
import { chartFrom } from './data/chart.js';
import { once, readEmbedded } from './data/embedded.js';

const read = once(readEmbedded);
const readChart = once(async path => chartFrom(await readEmbedded(path)));

start({
  isLive: false,
  chart: (page, id) => readChart(`rows/${page}/${id}`),
  dictionary: () => read('dictionary'),
  geography: () => read('geography'),
});
