import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import { listAddresses, readSources, syncOptionsSchema } from '../../src/apriori/sync/sources.js';
import { syncFolder } from '../../src/cli/apriori/sync-folder.js';
import { type Answer, type Provider, startProvider, withEtag } from '../support/product-provider.js';
import { c04Of2020, SAMPLE_FILES, vmfSites } from '../support/sample-products.js';

const [OLD, NEW] = [c04Of2020({ days: 30 }), c04Of2020({ days: 31 })];

let provider: Provider;
let dir: string;

beforeEach(async () => {
  provider = await startProvider();
  dir = mkdtempSync(join(tmpdir(), 'kalvi-sync-'));
});

afterEach(() => {
  provider.stop();
  rmSync(dir, { recursive: true });
});

function sync(given: object = {}, kind = 'eop', path = '/eop.txt') {
  const options = syncOptionsSchema.parse({ retries: 0, ...given });
  const sources = readSources(JSON.stringify([{ kind, url: provider.url + path }]));
  return syncFolder(dir, listAddresses(sources, options), options, () => {});
}

const held = () => readFileSync(join(dir, 'eop.txt'), 'utf8');

describe('syncing a folder', () => {
  it('fetches a file, skips it while it is unchanged, and takes its next edition', async () => {
    provider.serve('/eop.txt', withEtag(OLD, '"1"'), withEtag(OLD, '"1"'), OLD, gzipSync(NEW));
    const statuses = [];
    for (let round = 0; round < 4; round++) statuses.push((await sync())[0].status);
    expect(statuses).toEqual(['updated', 'unchanged', 'unchanged', 'updated']);
    expect(provider.requests[1].headers['if-none-match']).toBe('"1"');
    expect(held()).toBe(NEW);
  });

  it('fetches again what has been damaged in the folder', async () => {
    provider.serve('/eop.txt', withEtag(OLD, '"1"'));
    await sync();
    writeFileSync(join(dir, 'eop.txt'), 'damaged');
    expect(await sync()).toMatchObject([{ status: 'updated' }]);
    expect(held()).toBe(OLD);
  });

  const dropConnection: Answer = (_, response) => {
    response.writeHead(200, { 'content-length': NEW.length }).write(OLD, () => response.destroy());
  };
  const withoutLength: Answer = (request) => request.socket.end(`HTTP/1.0 200 OK\r\n\r\n${NEW.trimEnd()}`);

  it.each<[string, Answer, RegExp]>([
    ['an error page', '<!DOCTYPE html><html>Please log in</html>', /web page/],
    ['a dropped connection', dropConnection, /cut off/],
    ['a reply without a length that stops within a line', withoutLength, /cut off/],
    ['a file that stops within a row', NEW.slice(0, -80), /line 32.*cut off/],
    ['a file that stops after a row', c04Of2020({ days: 29 }), /ends earlier/],
    ['half a gzip file', gzipSync(NEW).subarray(0, 200), /eop\.txt/],
    ['another product', SAMPLE_FILES['icrf3.txt'], /celestial-frame/],
    ['a missing file', (_, response) => response.writeHead(404).end(), /404/],
  ])('refuses %s and keeps the old edition', async (_, answer, reason) => {
    provider.serve('/eop.txt', OLD, answer);
    await sync();
    expect(await sync()).toMatchObject([{ status: 'failed', reason: expect.stringMatching(reason) }]);
    expect(held()).toBe(OLD);
  });

  it('gives up on a server that stalls', async () => {
    provider.serve('/eop.txt', (_, response) => response.writeHead(200).write(OLD));
    expect(await sync({ timeoutSeconds: 0.2 })).toMatchObject([
      { status: 'failed', reason: expect.stringMatching(/more than 0.2 s/) },
    ]);
    expect(readdirSync(dir)).toEqual([]);
  });

  it('tries again after passing trouble, but not after a refusal', async () => {
    provider.serve(
      '/eop.txt',
      (_, response) => response.writeHead(503).end(),
      dropConnection,
      NEW,
      (_, response) => response.writeHead(403).end(),
    );
    expect(await sync({ retries: 2 })).toMatchObject([{ status: 'updated' }]);
    expect(await sync({ retries: 2 })).toMatchObject([{ status: 'failed' }]);
    expect(provider.requests).toHaveLength(4);
  });

  it('fetches the daily files of a span, of which the last may not be out', async () => {
    provider.serve('/2018/2018069.vmf3_r', vmfSites());
    const outcomes = await sync({ from: '2018-03-10', to: '2018-03-11' }, 'vmf-sites', '/{yyyy}/{yyyy}{doy}.vmf3_r');
    expect(outcomes.map(({ status }) => status)).toEqual(['updated', 'absent']);
    expect(readdirSync(dir)).toContain('2018069.vmf3_r');
  });

  it('names the fault in a list of sources', () => {
    expect(() => readSources('[{"kind": "eop", "url": "not an address"}]')).toThrow(/0\.url: .*http/);
    expect(() => readSources(join(dir, 'absent.json'))).toThrow(/no file/);
  });
});
