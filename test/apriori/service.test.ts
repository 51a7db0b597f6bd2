import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { writeNgs } from '../../src/vlbi/formats/ngs/write-ngs.js';
import { simulateSession } from '../../src/vlbi/simulation/simulate.js';
import { SMALL_SIMULATION } from '../service/sample-sessions.js';
import type { ApiClient } from '../support/api-client.js';
import { KALVI } from '../support/processes.js';
import { type Provider, startProvider, withEtag } from '../support/product-provider.js';
import { c04Of2014, SAMPLE_FILES, type SampleName, sampleSet } from '../support/sample-products.js';
import { startServer, type TestServer } from '../support/server.js';

const hashOf = (content: string) => createHash('sha256').update(content).digest('hex');
const idOf = (name: SampleName) => hashOf(SAMPLE_FILES[name]);

const dir = mkdtempSync(join(tmpdir(), 'kalvi-apriori-'));
let server: TestServer;
let provider: Provider;
let anna: ApiClient;
let ben: ApiClient;

beforeAll(async () => {
  for (const name of ['eopc04_14.txt', 'icrf2.dat', 'icrf3.txt'] as const)
    writeFileSync(join(dir, name), SAMPLE_FILES[name]);
  writeFileSync(join(dir, 'ReadMe'), 'No product\n');
  provider = await startProvider();
  const sources = [
    { kind: 'leap-seconds', url: `${provider.url}/leap` },
    { kind: 'gpt', url: `${provider.url}/gpt` },
  ];
  server = await startServer({ KALVI_APRIORI_DIR: dir, KALVI_APRIORI_SOURCES: JSON.stringify(sources) });
  [anna, ben] = [await server.withNewKey('analyst'), await server.withNewKey('analyst')];
});

afterAll(async () => {
  provider.stop();
  await server?.stop();
  rmSync(dir, { recursive: true });
});

const defaultsOf = async (client: ApiClient, kind: string) =>
  (await client.get(`/v1/apriori?kind=${kind}&isDefault=true`)).items.map(
    ({ edition }: { edition: string }) => edition,
  );

describe('a priori products in the service', () => {
  it('imports the folder at the start, and shows kind, edition, span and default', async () => {
    const query =
      '{ aprioriProducts(kind: "eop", covers: "2018-03-10") { items { id kind edition start end isDefault } } }';
    expect((await server.nobody.graphql(query)).aprioriProducts.items).toEqual([
      {
        id: idOf('eopc04_14.txt'),
        kind: 'eop',
        edition: '14 C04',
        start: '2018-03-02T00:00:00.000Z',
        end: '2018-03-17T00:00:00.000Z',
        isDefault: true,
      },
    ]);
    expect((await server.get('/v1/apriori?covers=2020-01-01')).items).toHaveLength(2);
    expect(server.process.logs()).toMatch(/ReadMe/);
  });

  it('stores a content once, packed or not, and gives it back', async () => {
    const content = SAMPLE_FILES['CHARLIE_CMTE.txt'];
    const first = await server.request('POST', '/v1/apriori?fileName=CHARLIE_CMTE.txt.gz', gzipSync(content));
    expect([first.status, first.body.id, first.body.kind]).toEqual([201, hashOf(content), 'hydrology-loading']);
    const again = await anna.request('POST', '/v1/apriori?fileName=CHARLIE_CMTE.txt', content);
    expect([again.status, again.body.id]).toEqual([200, first.body.id]);
    expect(await server.nobody.get(`/v1/apriori/${first.body.id}/file`)).toBe(content);
  });

  it("answers an upload with the reader's warnings", async () => {
    const catalogue =
      '2030-05-06 Added a station\nAa ALPHA 6378237.0 0.0 0.0 00000000 0.00 0.00 XYZ\nBb BRAVO 0.0 6378237.0 0.0 00000000 270.00 0.00 XYZ\n';
    expect((await ben.post('/v1/apriori', catalogue)).warnings).toMatchObject([{ code: 'catalogue-line-skipped' }]);
  });

  it('refuses a faulty file with its line, and stores nothing', async () => {
    const content = c04Of2014().replace('0.101000', '0.1O1000');
    const reply = await server.request('POST', '/v1/apriori', content);
    expect([Math.floor(reply.status / 100), reply.body.line]).toEqual([4, 12]);
    expect((await server.request('GET', `/v1/apriori/${hashOf(content)}`)).status).toBe(404);
  });

  it('lets only an admin choose the default', async () => {
    const path = `/v1/apriori/${idOf('icrf2.dat')}/default`;
    expect((await anna.request('POST', path)).status).toBe(403);
    expect(await server.post(path)).toMatchObject({ preferred: true, isDefault: true });
    expect(await defaultsOf(ben, 'celestial-frame')).toEqual(['ICRF2']);
    await server.ok('DELETE', path);
    expect(await defaultsOf(ben, 'celestial-frame')).toEqual(['ICRF3']);
  });

  it("keeps an analyst's upload from the defaults of others, even when it is published", async () => {
    const own = await anna.post('/v1/apriori', SAMPLE_FILES['eopc04_20.txt']);
    expect(own).toMatchObject({ shared: false, published: false, isDefault: true });
    expect((await anna.get(`/v1/apriori/${own.contentHash}`)).id).toBe(own.id);
    expect((await ben.request('GET', `/v1/apriori/${own.contentHash}/file`)).status).toBe(404);
    await anna.post(`/v1/apriori/${own.id}/publish`);
    expect(await Promise.all([anna, ben, server].map((client) => defaultsOf(client, 'eop')))).toEqual([
      ['20 C04'],
      ['14 C04'],
      ['14 C04'],
    ]);
    expect((await server.request('POST', `/v1/apriori/${own.id}/default`)).status).toBe(409);
    expect((await ben.request('DELETE', `/v1/apriori/${own.id}`)).status).toBe(403);
    await anna.ok('DELETE', `/v1/apriori/${own.id}`);
  });
});

describe('the products of a solution', () => {
  it('are the defaults or those that the job names, and cannot be deleted while it exists', async () => {
    const { session } = simulateSession(sampleSet('eopc04_14.txt'), {
      ...SMALL_SIMULATION,
      start: '2018-03-10T00:00:00Z',
    });
    const { id: sessionId } = await ben.upload(writeNgs(session));
    const theirs = await anna.post('/v1/apriori', SAMPLE_FILES['eopc04_20.txt']);
    await anna.post(`/v1/apriori/${theirs.id}/publish`);
    const request = (...editions: string[]) => ({
      type: 'solve',
      sessionId,
      options: { apriori: { editions } },
      publish: true,
    });
    const usedBy = async (job: object) =>
      (await ben.get(`/v1/solutions/${(await ben.runJob(job)).solutionId}`)).aprioriProductIds;

    expect(await usedBy(request())).toEqual([idOf('eopc04_14.txt')]);
    expect((await ben.request('POST', '/v1/jobs', request('20 C04'))).body.code).toBe('unknown-edition');
    expect(await usedBy(request(theirs.id))).toEqual([theirs.contentHash]);
    for (const id of [idOf('eopc04_14.txt'), theirs.id]) {
      expect((await server.request('DELETE', `/v1/apriori/${id}?cascade=true`)).status).toBe(409);
    }
  });
});

describe('the job apriori-sync', () => {
  it('fetches only when an admin asks, and stores what is sound', async () => {
    expect((await anna.request('POST', '/v1/jobs', { type: 'apriori-sync' })).status).toBe(403);
    expect(provider.requests).toEqual([]);
    provider.serve('/leap', withEtag(SAMPLE_FILES['Leap_Second.dat'], '"1"'));
    provider.serve('/gpt', '<html>Down for maintenance</html>');
    const { result } = await server.runJob({ type: 'apriori-sync' });
    expect(result).toMatchObject({
      updated: 1,
      failed: 1,
      files: [{ contentHash: idOf('Leap_Second.dat') }, { reason: expect.stringMatching(/web page/) }],
    });
    expect(await defaultsOf(ben, 'leap-seconds')).toEqual(['Bulletin C 99']);
    await expect(server.runJob({ type: 'apriori-sync', kinds: ['gpt'] })).rejects.toThrow(/failed.*web page/);
  });

  it('is what the command runs without a folder', async () => {
    const flags = ['--url', server.url, '--key', server.key!, '--kind', 'leap-seconds', '--json'];
    const { stdout } = await promisify(execFile)(process.execPath, [KALVI, 'apriori', 'sync', ...flags]);
    expect(JSON.parse(stdout)).toMatchObject([{ status: 'unchanged', edition: 'Bulletin C 99' }]);
    expect(provider.requests.at(-1)!.headers['if-none-match']).toBe('"1"');
  });
});
