// How long the console takes to show, zoom and search a plot of some 30,000 residuals. Chromium draws without a GPU.
import { median } from '../src/vlbi/numerics/statistics.js';
import { chromiumPath, launchChromium, NO_CHROMIUM, Visitor } from '../test/console/browser.js';
import { ADMIN_KEY, startServer } from '../test/support/server.js';
import { machine, printTable } from './report.js';

/** Runs in the page: the milliseconds from each event to the end of the frame that shows its effect. */
const TIME_EVENTS = `async (target, events) => {
  const times = [];
  for (const event of events) {
    await new Promise((resolve) => requestAnimationFrame(resolve));
    const start = performance.now();
    document.querySelector(target).dispatchEvent(event);
    await new Promise((resolve) => setTimeout(resolve));
    times.push(performance.now() - start);
  }
  return times;
}`;

const ZOOMS = `[...'+0'.repeat(15)].map((key) => new KeyboardEvent('keydown', { key }))`;
const MOVES = `Array.from({ length: 30 }, (_, i) => {
  const { x, y, height } = document.querySelector('.u-over').getBoundingClientRect();
  return new MouseEvent('mousemove', { clientX: x + 30 * i + 10, clientY: y + height / 2, movementX: 30 });
})`;

if (!chromiumPath) throw new Error(`${NO_CHROMIUM}.`);
const [server, browser] = await Promise.all([startServer(), launchChromium()]);
try {
  const { sessionId } = await server.runJob({ type: 'simulate', options: { stationCount: 11 } });
  const { solutionId } = await server.runJob({ type: 'solve', sessionId, options: { editing: { enabled: false } } });
  const visitor = await Visitor.arrive(browser, server.url, { key: ADMIN_KEY });
  const start = performance.now();
  await visitor.visit(`/solutions/${solutionId}`);
  const rows = [['Open the solution', (performance.now() - start).toFixed(0)]];
  for (const [step, target, events] of [
    ['Zoom in or out', '.chart', ZOOMS],
    ['Find the point under the cursor', '.u-over', MOVES],
  ]) {
    const times: number[] = await visitor.page.evaluate(`(${TIME_EVENTS})('${target}', ${events})`);
    rows.push([`${step}, median`, median(times).toFixed(0)]);
  }
  console.log(
    `${await visitor.page.locator('.chart').getAttribute('aria-label')}. ${machine()}, Chromium ${browser.version()}`,
  );
  printTable(['Step', 'ms'], rows);
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
