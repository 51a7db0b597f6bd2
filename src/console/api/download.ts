import { request } from './client.js';

const KEEP_BLOB_MS = 60_000;

export function saveBlob(blob: Blob, fileName: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}

/** A plain link cannot carry the key, so the file is fetched first. The server's name for it is preferred. */
export async function download(path: string, fileName = 'download'): Promise<void> {
  const response = await request(path);
  const named = /filename="?([^";]+)/.exec(response.headers.get('content-disposition') ?? '')?.[1];
  saveBlob(await response.blob(), named ?? fileName);
}
