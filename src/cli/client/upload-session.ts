import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../vlbi/data/diagnostics.js';
import { readFolder } from '../../vlbi/formats/containers/folder.js';
import type { InputOptions } from '../../vlbi/formats/input-options.js';
import { onPath } from '../offline/file-errors.js';
import { readInputFile } from '../offline/inputs.js';
import type { ServiceClient } from './service-client.js';

export interface UploadedSession {
  id: string;
  name: string;
}

/** The same folder gives the same bytes, so that the service knows it again. */
async function packFolder(folder: string): Promise<Buffer> {
  const paths = [...onPath(folder, () => readFolder(folder)).keys()].sort();
  if (!paths.some((path) => /\.(nc|wrp)$/i.test(path))) {
    throw new InputError('not-a-session', 'This folder is not a vgosDB. For many sessions, name their files.');
  }
  const { create } = await import('tar');
  const layout = { cwd: folder, prefix: basename(folder), follow: true, strict: true };
  return create(
    { ...layout, gzip: true, portable: true, noMtime: true },
    paths.map((path) => `./${path}`),
  ).concat();
}

/** Uploads a file, the folder of a vgosDB, or the folder that a wrapper lies in. */
export async function uploadSession(
  client: ServiceClient,
  path: string,
  input: InputOptions = {},
): Promise<UploadedSession> {
  const upload = (bytes: Uint8Array, fileName: string, choice: InputOptions): Promise<UploadedSession> =>
    client.post('/v1/sessions', bytes, { query: { ...choice, fileName }, repeatable: true });
  const isFolder = onPath(path, () => statSync(path)).isDirectory();
  if (!isFolder && !/\.wrp$/i.test(path)) return upload(readInputFile(path), basename(path), input);
  const folder = resolve(isFolder ? path : dirname(path));
  return upload(await packFolder(folder), `${basename(folder)}.tgz`, isFolder ? input : { wrapper: basename(path) });
}
