import { readFile } from 'node:fs/promises';
import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import type { Browser } from 'playwright-core';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { writeNgs } from '../../src/vlbi/formats/ngs/write-ngs.js';
import { simulateSession } from '../../src/vlbi/simulation/simulate.js';
import { QUICK_SIMULATION } from '../../src/vlbi/simulation/simulation-options.js';
import { ADMIN_KEY, startServer, type TestServer } from '../support/server.js';
import { chromiumPath, launchChromium, NO_CHROMIUM, Visitor } from './browser.js';
import { fillArchive, MARKUP } from './sample-archive.js';

const { session } = simulateSession(new ProductSet(), {
  ...QUICK_SIMULATION,
  clockBreaks: [{ station: 'SIMJAPAN', epoch: '2020-01-06T09:00:00Z', sizePs: 4000 }],
  outliers: { fraction: 0.01 },
});
const SOLVE_TIMEOUT_MS = 90_000;
const ngs = writeNgs(session);
const file = (name: string, text: string) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

if (!chromiumPath) process.stderr.write(`Skipped the console's tests: ${NO_CHROMIUM}.\n`);

// The tests follow one analyst, each from where the last left off.
(chromiumPath ? describe : describe.skip)(`the console in Chromium${chromiumPath ? '' : ` (${NO_CHROMIUM})`}`, () => {
  let server: TestServer;
  let browser: Browser;
  let analyst: Visitor;
  let stranger: Visitor;
  let solution;
  let streamId: string;

  beforeAll(async () => {
    [server, browser] = await Promise.all([startServer(), launchChromium()]);
    analyst = await Visitor.arrive(browser, server.url, { timezoneId: 'Pacific/Auckland' });
    stranger = await Visitor.arrive(browser, server.url);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));
  afterEach(() => expect([...analyst.faults.splice(0), ...stranger.faults.splice(0)]).toEqual([]));

  /** The browser logs each refused request, so a test that causes one says so. */
  function expectRefusal(visitor: Visitor, status: RegExp) {
    expect(visitor.faults.splice(0)).toEqual([expect.stringMatching(status)]);
  }

  it('says on an empty archive that there is nothing yet', async () => {
    const empty = {
      solutions: 'No solutions',
      sessions: 'No sessions',
      jobs: 'No jobs',
      series: 'No solutions of real',
      frames: 'No frames',
      streams: 'No streams',
      apriori: 'No a priori products',
      nowhere: 'No such page',
    };
    for (const [page, words] of Object.entries(empty)) {
      await stranger.visit(`/${page}`);
      expect(await stranger.text()).toContain(words);
    }
  });

  it('asks for a key before it solves, and refuses a wrong one', async () => {
    const { page } = analyst;
    await page.goto(server.url);
    await page.getByText('Solving needs the key').waitFor();
    await page.locator('input[type=file]').setInputFiles(file('session.ngs', ngs));
    expect(await analyst.button('Solve').isDisabled()).toBe(true);

    await page.getByLabel('API key').fill('not-a-key');
    await page.keyboard.press('Enter');
    await page.getByRole('alert').waitFor();
    expectRefusal(analyst, /status of 401/);

    await page.getByLabel('API key').fill(ADMIN_KEY);
    await page.keyboard.press('Enter');
    await analyst.button('Key: admin').waitFor();
    expect(await page.evaluate(() => localStorage.getItem('kalvi.key'))).toBeNull();
  });

  it('names what is wrong with the options', async () => {
    const { page } = analyst;
    await page.getByText('Further options').click();
    for (const [options, words] of [
      ['{estimator', 'not valid JSON'],
      ['{"estimatr": "kalman"}', 'estimatr'],
    ]) {
      await page.getByLabel('Options as JSON').fill(options);
      await analyst.button('Solve').click();
      await page.getByRole('alert').filter({ hasText: words }).waitFor();
    }
    expectRefusal(analyst, /status of 4/);
    await page.getByLabel('Options as JSON').fill('');
  });

  it('goes from the upload through the job to the solution', async () => {
    const { page } = analyst;
    await page.getByLabel('Preset', { exact: true }).selectOption('vgos');
    await analyst.button('Solve').click();
    await page.waitForURL(/#\/solutions\/.+/, { timeout: SOLVE_TIMEOUT_MS });
    await analyst.settled();

    solution = await server.get(`/v1${analyst.address}`);
    expect(solution.options.preset).toBe('vgos');
    const text = await analyst.text();
    for (const words of [session.name, 'Simulated', 'Private', `${solution.statistics.wrmsPs.toFixed(1)} ps`]) {
      expect(text).toContain(words);
    }
    expect(text).toContain(`${solution.session.start.slice(0, 16).replace('T', ' ')} UTC`);
    expect(text.split('WRMS')[0]).toContain(solution.warnings[0].message);
    const [plot] = await analyst.plots();
    const points = solution.statistics.observationsTotal.toLocaleString('en');
    expect(plot.label).toBe(`Plot of Residual (ps) against Time (UTC), ${points} points`);
    expect(plot.coloured).toBeGreaterThan(solution.statistics.observationsUsed);
  });

  it('shows what the editing did', async () => {
    await analyst.link('Editing').click();
    const epoch = solution.clockBreaks[0].epoch.slice(0, 19).replace('T', ' ');
    expect(await analyst.rows('Clock breaks').innerText()).toContain(`SIMJAPAN\t${epoch}\tThe clock jumps`);
    expect(await analyst.rows('Outliers').first().innerText()).toContain('was removed');
  });

  it('zooms by keyboard and by mouse, and names the point under the cursor', async () => {
    const { page } = analyst;
    await analyst.link('Summary').click();
    const chart = page.locator('.chart');
    const picture = () => chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    const whole = await picture();
    await chart.press('+');
    await analyst.button('Show all').waitFor();
    expect(await picture()).not.toBe(whole);
    await chart.press('0');
    await analyst.button('Show all').waitFor({ state: 'detached' });
    expect(await picture()).toBe(whole);

    await chart.hover();
    const { x, y, width, height } = (await chart.locator('.u-over').boundingBox())!;
    await page.mouse.move(x + 0.5 * width, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 0.75 * width, y + height / 2, { steps: 3 });
    await page.mouse.up();
    await analyst.button('Show all').waitFor();
    // The middle of the third quarter of the day.
    await page.mouse.move(x + 0.5 * width, y + height / 2);
    expect(await page.locator('.tooltip').innerText()).toMatch(/SIM\w+ – SIM\w+.*ps\s+2020-01-06 1[45]:/s);
  });

  it('keeps the chosen baseline in the address', async () => {
    const { station1, station2, observationsUsed } = solution.baselines[0];
    await analyst.link('Residuals').click();
    await analyst.page.getByTitle(`${station1} – ${station2}`).press('Enter');
    await analyst.page.waitForURL(/partner=/);
    await analyst.page.reload();
    await analyst.settled();
    expect(await analyst.text()).toContain(`Residuals of ${station2} with ${station1}`);
    await analyst.page
      .locator('.legend button', { hasText: 'Outlier' })
      .evaluateAll((all: HTMLElement[]) => all[0]?.click());
    expect((await analyst.plots())[0].label).toContain(`, ${observationsUsed} points`);
  });

  it('downloads every file of a private solution', async () => {
    await analyst.link('Downloads').click();
    await analyst.page.locator('.downloads').waitFor();
    const files = new Map<string, string>();
    for (const button of await analyst.page.locator('.downloads button').all()) {
      const [download] = await Promise.all([analyst.page.waitForEvent('download'), button.click()]);
      files.set(download.suggestedFilename(), await readFile(await download.path(), 'utf8'));
    }
    expect(files.size).toBe(7);
    const [, sinex] = [...files].find(([name]) => name.endsWith('.snx'))!;
    expect(sinex).toBe(await server.get(`/v1/solutions/${solution.id}/sinex`));
  });

  it('shows a solution to a visitor without a key once it is published', async () => {
    await stranger.visit(`/solutions/${solution.id}`);
    expect(await stranger.text()).toContain('Not found, or private');
    expectRefusal(stranger, /status of 404/);

    await analyst.button('Publish').click();
    await analyst.button('Make private').waitFor();
    await stranger.page.reload();
    await stranger.settled();
    expect(await stranger.plots()).toHaveLength(1);
    expect(await stranger.button('Make private').count()).toBe(0);
  });

  it('solves the good one of two dropped files, and says why the other is refused', async () => {
    const { page } = analyst;
    await analyst.visit('/');
    const dataTransfer = await page.evaluateHandle(
      (files) => {
        const transfer = new DataTransfer();
        for (const [name, text] of files) transfer.items.add(new File([text], name));
        return transfer;
      },
      [
        ['notes.txt', 'No session.'],
        ['session.ngs', ngs],
      ],
    );
    await page.locator('.drop-zone').dispatchEvent('drop', { dataTransfer });
    await analyst.button('Solve 2 sessions').click();
    await analyst.link('Watch the job').waitFor();
    const { detail } = (await server.request('POST', '/v1/sessions?fileName=notes.txt', 'No session.')).body;
    expect(await page.locator('.uploads li').innerText()).toContain(detail);
    expectRefusal(analyst, /status of 4/);
    await analyst.link('Watch the job').click();
    await page.waitForURL(/#\/solutions\/.+/, { timeout: SOLVE_TIMEOUT_MS });
  });

  it('follows a stream as its scans arrive, and goes on to the smoothed solution', async () => {
    ({ id: streamId } = await server.post('/v1/streams', { simulatedWithoutProducts: true, vgos: true }));
    await analyst.visit(`/streams/${streamId}`);
    expect(await analyst.text()).toMatch(/Live.*No scan has arrived/s);

    const clockBreaks = [{ station: 'SIMJAPAN', epoch: '2020-01-06T04:00:00Z', sizePs: 4000 }];
    const live = simulateSession(new ProductSet(), { ...QUICK_SIMULATION, durationHours: 6, clockBreaks }).session;
    await server.post(`/v1/streams/${streamId}/ngs`, writeNgs(live));
    await analyst.page.locator('.figures').getByText(`${live.scans.length}`, { exact: true }).waitFor();
    await analyst
      .rows('Events')
      .filter({ hasText: /Clock break.*SIMJAPAN/ })
      .waitFor();

    await server.post(`/v1/streams/${streamId}/close`);
    await analyst.link('The smoothed solution').click();
    await analyst.page.waitForURL(/#\/solutions\/.+/, { timeout: SOLVE_TIMEOUT_MS });
  });

  describe('with a filled archive', () => {
    let archive: Awaited<ReturnType<typeof fillArchive>>;
    beforeAll(async () => void (archive = await fillArchive(server)));

    /** Each address, words that it shows, and the number of its plots. */
    function everyPage(): [string, string, number][] {
      const [solved, series] = [`/solutions/${solution.id}`, 'simulated=true&minSessions=3'];
      return [
        ['/', 'Latest solutions', 0],
        ['/jobs', 'Batch', 0],
        [`/jobs/${archive.batchId}`, 'Its jobs', 0],
        ['/solutions', 'Published', 0],
        ['/sessions', session.name, 0],
        [`/sessions/${solution.sessionId}`, 'Its solutions', 0],
        [solved, 'Earth orientation', 1],
        [`${solved}/editing`, 'Reference clock', 0],
        [`${solved}/residuals?station=SIMALPS&against=elevation`, 'Residuals by baseline', 1],
        [`${solved}/troposphere`, 'SIMHAWAI', 5],
        [`${solved}/clocks`, 'Clock breaks', 4],
        [`${solved}/positions`, 'Estimate minus a priori', 0],
        [`${solved}/sky`, 'scans', 0],
        [`${solved}/downloads`, 'SINEX_TRO', 0],
        [`/series/eop?${series}`, '5 sessions', 6],
        [`/series/baseline?${series}`, 'mm a year', 1],
        [`/series/station?${series}&detrend=true`, 'mm a year', 3],
        [`/series/repeatability?${series}`, 'Mean WRMS', 1],
        [
          `/series/repeatability?${series}&series=${archive.seriesIds[0]}&versus=${archive.seriesIds[1]}`,
          'Sessions in both',
          1,
        ],
        [`/series/allan?${series}`, 'Nearest process', 1],
        ['/frames', MARKUP, 0],
        [`/frames/${archive.frameId}`, 'Earthquake', 3],
        ['/streams', 'Closed', 0],
        [`/streams/${streamId}`, 'Converged', 6],
        ['/apriori?day=1990-01-01', 'Not covered', 0],
      ];
    }

    it.each([
      ['wide and light', { width: 1280, height: 800 }, 'light'],
      ['narrow and dark', { width: 380, height: 700 }, 'dark'],
    ] as const)('draws every page, %s', async (_name, viewport, colorScheme) => {
      await analyst.page.setViewportSize(viewport);
      await analyst.page.emulateMedia({ colorScheme });
      for (const [address, words, plotCount] of everyPage()) {
        await analyst.visit(address);
        await analyst.page.locator('main', { hasText: words }).waitFor();
        const [text, plots] = [await analyst.text(), await analyst.plots()];
        const layout = await analyst.page.evaluate(() => {
          const { scrollWidth, clientWidth, dataset } = document.documentElement;
          return { overflowPx: scrollWidth - clientWidth, theme: dataset.theme };
        });
        const drawn = plots.filter(
          ({ label, coloured }) => coloured > 0 && /\(.+\) against .+\(.+\)/.test(label),
        ).length;
        expect({ address, text, drawn, ...layout }).toEqual({
          address,
          text: expect.stringContaining(words),
          drawn: plotCount,
          overflowPx: 0,
          theme: colorScheme,
        });
        expect(text).not.toMatch(/NaN|undefined|\[object/);
        expect(await analyst.page.getByRole('alert').allInnerTexts()).toEqual([]);
      }
    });

    it('searches the archive', async () => {
      for (const [list, table, count] of [
        ['/solutions', 'Solutions', 2],
        ['/sessions', 'Sessions', 1],
      ] as const) {
        await analyst.visit(list);
        await analyst.page.getByLabel('Name or code').fill(session.name.slice(-9).toUpperCase());
        await analyst.page.waitForURL(/search=/);
        await analyst.settled();
        expect(await analyst.rows(table).count()).toBe(count);
      }
    });

    it("shows users' markup as text", async () => {
      await analyst.visit(`/frames/${archive.frameId}`);
      expect(await analyst.page.locator('h1').innerText()).toBe(MARKUP);
      expect(await analyst.page.locator('main img').count()).toBe(0);
    });
  });
});
