import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';

const onPath = (name: string) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

export const chromiumPath =
  process.env.KALVI_TEST_CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(existsSync);

export const NO_CHROMIUM = 'Chromium is neither on PATH nor named by KALVI_TEST_CHROMIUM';

export const launchChromium = () =>
  chromium.launch({
    executablePath: chromiumPath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });

/** A fresh browser profile on a server's console, which notes all that goes wrong. */
export class Visitor {
  /** Console errors and warnings, exceptions, and requests to another origin. */
  readonly faults: string[] = [];

  private constructor(
    readonly page: Page,
    private readonly origin: string,
  ) {
    page.setDefaultTimeout(30_000);
    page.on('pageerror', (error) => this.faults.push(`${error.stack}`));
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type()))
        this.faults.push(`${message.text()} ${message.location().url}`);
    });
    page.on('request', (request) => {
      if (new URL(request.url()).origin !== origin) this.faults.push(`A request went to ${request.url()}`);
    });
  }

  static async arrive(
    browser: Browser,
    origin: string,
    { key, ...options }: BrowserContextOptions & { key?: string } = {},
  ) {
    const context = await browser.newContext(options);
    if (key) await context.addInitScript((secret) => sessionStorage.setItem('kalvi.key', secret), key);
    return new Visitor(await context.newPage(), origin);
  }

  async visit(address: string): Promise<void> {
    await this.page.goto(`${this.origin}/console/#${address}`);
    await this.settled();
  }

  /** Waits until the page is drawn and nothing on it is loading. */
  async settled(): Promise<void> {
    await this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    await this.page.waitForFunction(() => document.querySelector('main') && !document.querySelector('.loading'));
  }

  get address(): string {
    return new URL(this.page.url()).hash.slice(1);
  }

  text = () => this.page.locator('main').innerText();
  button = (name: string | RegExp) => this.page.getByRole('button', { name, exact: true });
  link = (name: string) => this.page.getByRole('link', { name, exact: true });
  rows = (table: string) => this.page.getByRole('table', { name: table, exact: true }).locator('tbody tr');

  /** What each plot says of itself, and how many pixels its data have coloured. Axes and grid are grey. */
  plots = () =>
    this.page.locator('.chart').evaluateAll((charts) =>
      charts.map((chart) => {
        const canvas = chart.querySelector('canvas')!;
        const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
        let coloured = 0;
        for (let i = 0; i < data.length; i += 4) {
          const spread = Math.max(data[i], data[i + 1], data[i + 2]) - Math.min(data[i], data[i + 1], data[i + 2]);
          if (data[i + 3] > 100 && spread > 36) coloured++;
        }
        return { label: chart.getAttribute('aria-label')!, coloured };
      }),
    );
}
