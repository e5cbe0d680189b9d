// Brings the cards to life: pickers, tables, downloads, and drawing again for another width.

const cards = [];

function draw(card) {
  const { chart, node, picker, options } = card;
  const rows = chart.pick ? chart.rows.filter(row => row[chart.pick.place] === options[picker.selectedIndex]) : chart.rows;
  const [plot, table] = [node.querySelector('.plot'), node.querySelector('.rows')];
  if (rows.length > 0 && !table.hidden) {
    drawTable(table, chart, rows);
  }

  card.width = node.clientWidth;
  return rows.length > 0 && plot && drawChart(plot, chart, rows);
}

// A choice carries over to the page's other cards that offer it.
function addPicker(card) {
  const { chart, node } = card;
  const found = distinct(chart.rows, chart.pick);
  card.options = found.length > 20 ? found.toSorted((first, second) => String(first).localeCompare(second, 'en', { numeric: true })) : found;
  card.picker = element('select', { ariaLabel: chart.pick.title, disabled: found.length === 1 }, ...card.options.map(value => element('option', {}, words(chart.pick, value))));
  card.picker.selectedIndex = card.options.indexOf(found[0]);
  card.picker.addEventListener('change', () => {
    const value = card.options[card.picker.selectedIndex];
    for (const other of cards.filter(other => other.node.parentNode === node.parentNode && other.chart.pick?.name === chart.pick.name && other.options.includes(value))) {
      other.picker.selectedIndex = other.options.indexOf(value);
      draw(other);
    }
  });
  node.querySelector('header').append(card.picker);
}

function addButtons(card) {
  const caption = card.node.querySelector('figcaption');
  if (card.chart.kind !== 'table') {
    const table = element('div', { className: 'rows', hidden: true });
    const button = element('button', { className: 'show', ariaExpanded: 'false' }, 'Table');
    button.addEventListener('click', () => {
      table.hidden = !table.hidden;
      button.ariaExpanded = String(!table.hidden);
      draw(card);
    });
    caption.append(button);
    caption.after(table);
  }

  caption.append(element('button', { className: 'download', onclick: () => downloadCsv(card.chart) }, 'Download CSV'));
}

function drawResized() {
  cards.filter(card => card.width !== card.node.clientWidth).forEach(draw);
}

function reveal() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  for (let fold = target?.closest('details'); fold; fold = fold.parentNode.closest('details')) {
    Object.assign(fold, { open: true, hidden: false });
  }

  target?.scrollIntoView();
}

function search(text) {
  for (const schema of document.querySelectorAll('.schema')) {
    const entries = [...schema.querySelectorAll('.entry')];
    entries.forEach(entry => { entry.hidden = ![...entry.querySelectorAll('summary, td')].some(part => part.textContent.toLowerCase().includes(text)); });
    Object.assign(schema, { hidden: entries.every(entry => entry.hidden), open: text !== '' });
  }
}

function followScrolling() {
  const links = [...document.querySelectorAll('nav a')];
  const watcher = new IntersectionObserver(changes => changes.filter(change => change.isIntersecting).forEach(change =>
    links.forEach(link => link.classList.toggle('here', link.getAttribute('href') === `#${change.target.id}`))), { rootMargin: '-20% 0px -79% 0px' });
  document.querySelectorAll('.page').forEach(page => watcher.observe(page));
}

// The browser lays out for paper after this event, too late for a chart, so the page takes the paper's width first.
function setPrinting(isPrinting) {
  document.body.classList.toggle('printing', isPrinting);
  drawResized();
}

async function start() {
  let resizing;
  addEventListener('resize', () => {
    clearTimeout(resizing);
    resizing = setTimeout(drawResized, 150);
  });
  addEventListener('beforeprint', () => setPrinting(true));
  addEventListener('afterprint', () => setPrinting(false));
  addEventListener('hashchange', reveal);
  document.getElementById('search').addEventListener('input', event => search(event.target.value.trim().toLowerCase()));
  followScrolling();

  for (const node of document.querySelectorAll('.card')) {
    try {
      const card = { node, chart: await readData(node) };
      if (card.chart.pick) {
        addPicker(card);
      }

      addButtons(card);
      await draw(card);
      cards.push(card);
    } catch (error) {
      console.error(error);
      node.querySelector('.plot, .rows').textContent = 'This could not be drawn.';
    }

    // The page stays responsive, and the top shows while the rest is drawn.
    await new Promise(resolve => setTimeout(resolve));
  }

  if (scrollY === 0) {
    reveal();
  }

  document.body.dataset.drawn = 'true';
}

start();
