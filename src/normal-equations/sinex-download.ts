import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { Download } from '../platform/index.js';

export const SINEX_TYPE = 'text/plain';
export const GZIP_TYPE = 'application/gzip';

export const unpackSinex = promisify(gunzip);

/** `packed` gives the gzipped file, and is called only if the client does not hold this version. */
export function sinexDownload(
  fileName: string,
  etag: string,
  packed: () => Promise<Uint8Array>,
  gzip = false,
): Download {
  return gzip
    ? new Download(packed, { contentType: GZIP_TYPE, fileName: `${fileName}.gz`, etag: `${etag}-gz` })
    : new Download(async () => unpackSinex(await packed()), { contentType: SINEX_TYPE, fileName, etag });
}
