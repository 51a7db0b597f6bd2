// `npm run build && npx tsx test/service/stored-archive/write.ts` adds this version's archive, and what it reads from it.
// The files of a released version are never written again: later versions must pass on them as they are.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { VERSION } from '../../../src/vlbi/data/version.js';
import type { ApiClient } from '../../support/api-client.js';
import { runKalvi } from '../../support/processes.js';
import { startServer } from '../../support/server.js';
import { ownedRows } from '../api-walk.js';
import { fillArchive, SAMPLE_VALUES } from '../sample-archive.js';
import { addMoreSamples } from './more-samples.js';
import { readAbridged, type Recording } from './replies.js';

/** The lists and series. Presets belong to the program, and keys to the admin. */
const LISTS = /^\/v1\/((?!presets|keys)[\w-]+|series\/.*|normal-equations\/changes)$/;

const pathOf = (extension: string) => fileURLToPath(new URL(`kalvi-${VERSION}.${extension}`, import.meta.url));

async function record(client: ApiClient, paths: string[]) {
  const replies: Record<string, object> = {};
  for (const path of paths) replies[path] = await readAbridged(client, path);
  return { key: client.key, replies };
}

const server = await startServer();
try {
  const [owner, admin, revoked] = await Promise.all(
    (['analyst', 'admin', 'reader'] as const).map((role) => server.withNewKey(role)),
  );
  await admin.ok('DELETE', `/v1/keys/${(await revoked.get('/v1/me')).keyId}`);
  await fillArchive(owner);
  await addMoreSamples(owner);

  const { paths } = await server.get('/openapi.json');
  const [solution] = (await owner.get('/v1/solutions')).items;
  const [{ source }] = (await owner.get(`/v1/solutions/${solution.id}/residuals`)).items;
  const values: Record<string, unknown> = { ...SAMPLE_VALUES, source };
  const routes = Object.keys(paths).filter((route) => paths[route].get);
  const withValues = (route: string, id = '') => {
    const query = paths[route].get.parameters
      .filter(({ name, required, in: place }) => place === 'query' && (required || name === 'simulated'))
      .map(({ name }) => [name, values[name]]);
    const path = route.replace('{id}', id).replace('{station}', SAMPLE_VALUES.station);
    return query.length > 0 ? `${path}?${new URLSearchParams(query)}` : path;
  };

  const lists = routes.filter((route) => LISTS.test(route)).map((route) => withValues(route));
  const details: string[] = [];
  const rows = await ownedRows(server);
  for (const route of routes.filter((each) => /\{id\}(?!\/events)/.test(each))) {
    const candidates = rows.map(({ id }) => withValues(route, id));
    const replies = await Promise.all(candidates.map((path) => owner.request('GET', path)));
    const found = candidates.filter((_path, i) => replies[i].status === 200);
    if (found.length === 0) throw new Error(`The archive holds nothing for ${route}. Add a sample.`);
    details.push(...found);
  }
  const recording: Recording = {
    owner: await record(owner, [...lists, ...details]),
    admin: await record(admin, ['/v1/keys']),
    revoked: await record(revoked, ['/v1/me']),
    nobody: await record(server.nobody, lists),
  };

  const backup = await runKalvi(['backup', pathOf('tar')], { KALVI_DATA_DIR: server.dataDir });
  console.log(backup.stdout + backup.stderr);
  writeFileSync(pathOf('json'), await format(JSON.stringify(recording), { parser: 'json', printWidth: 120 }));
} finally {
  await server.stop();
}
