// `npm run build && npx tsx test/service/stored-archive/write.ts` adds this version's archive, and what it reads from it.
// The files of a released version are never written again: later versions must pass on them as they are.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { VERSION } from '../../../src/vlbi/data/version.js';
import { runKalvi } from '../../support/processes.js';
import { startServer } from '../../support/server.js';
import { oneOfEachKind } from '../api-walk.js';
import { fillArchive, SAMPLE_VALUES } from '../sample-archive.js';
import { readAbridged } from './replies.js';

/** What is computed anew from the stored data may improve with later versions, so only its success is recorded. */
const COMPUTED = /\/(estimates|position)$/;

const pathOf = (extension: string) => fileURLToPath(new URL(`kalvi-${VERSION}.${extension}`, import.meta.url));

const server = await startServer();
try {
  await fillArchive(server);
  const backup = await runKalvi(['backup', pathOf('tar')], { KALVI_DATA_DIR: server.dataDir });
  console.log(backup.stdout + backup.stderr);

  const { paths } = await server.get('/openapi.json');
  const routes = Object.keys(paths).filter((path) => paths[path].get && /\{id\}(?!\/events)/.test(path));
  const replies: Record<string, object> = {};
  for (const { id } of await oneOfEachKind(server)) {
    for (const route of routes) {
      const path = route.replace('{id}', id).replace(/\{\w+\}/, SAMPLE_VALUES.station);
      if ((await server.request('GET', path)).status !== 200) continue;
      replies[path] = COMPUTED.test(path) ? { status: 200 } : await readAbridged(server, path);
    }
  }
  writeFileSync(pathOf('json'), await format(JSON.stringify(replies), { parser: 'json', printWidth: 120 }));
} finally {
  await server.stop();
}
