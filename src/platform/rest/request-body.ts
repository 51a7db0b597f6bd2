import { finished } from 'node:stream/promises';
import busboy from 'busboy';
import type { Request } from 'express';
import { readJson } from '../../vlbi/formats/json.js';
import type { Upload } from '../api/call.js';
import { safeFileName } from '../api/download.js';
import { messageOf, overLimit, Problem } from '../problem.js';
import { BYTES_PER_MB, settings } from '../settings.js';

/** Past the limit, the rest of the body is discarded as it comes, so that the client can read the refusal. */
async function readBytes(request: Request, limit: 'maxUploadMb' | 'maxJsonMb'): Promise<Buffer> {
  const limitBytes = settings()[limit] * BYTES_PER_MB;
  const what = `The size of ${limit === 'maxUploadMb' ? 'an upload' : 'a JSON body'} is limited to ${settings()[limit]} MB`;
  const tooLarge = (): Problem => overLimit(413, 'upload-size-limit', what, limit);
  if (Number(request.headers['content-length']) > limitBytes) throw tooLarge();
  if (request.headers.expect) request.res?.writeContinue();
  const chunks: Buffer[] = [];
  let size = 0;
  await new Promise((resolve, reject) => {
    request.on('data', (chunk: Buffer) => {
      const before = size;
      size += chunk.length;
      if (size <= limitBytes) chunks.push(chunk);
      else if (before <= limitBytes) reject(tooLarge());
    });
    finished(request).then(resolve, () => reject(new Problem(400, 'incomplete-body', 'The request was broken off.')));
  }).catch((error) => {
    chunks.length = 0;
    throw error;
  });
  return Buffer.concat(chunks.splice(0));
}

/** Whatever the content type says, since `curl -d` labels JSON as a form. */
export async function readJsonBody(request: Request): Promise<Record<string, unknown>> {
  const bytes = await readBytes(request, 'maxJsonMb');
  const body = bytes.length === 0 ? {} : readJson(bytes);
  if (body && typeof body === 'object' && !Array.isArray(body)) return body as Record<string, unknown>;
  throw new Problem(400, 'invalid-json', 'The body must be a JSON object.');
}

export interface UploadForm {
  upload: Upload;
  fields: Record<string, string>;
}

async function readMultipart(request: Request, body: Buffer): Promise<UploadForm> {
  const files: (Omit<Upload, 'bytes'> & { chunks: Buffer[] })[] = [];
  const fields = new Map<string, string>();
  try {
    const parser = busboy({ headers: request.headers, defParamCharset: 'utf8', limits: { files: 2, fields: 100 } });
    parser.on('field', (name, value) => fields.set(name, value));
    parser.on('file', (_name, stream, { filename, mimeType }) => {
      const chunks: Buffer[] = [];
      files.push({ fileName: filename && safeFileName(filename), contentType: mimeType, chunks });
      stream.on('data', (chunk) => chunks.push(chunk)).on('error', () => {});
    });
    await finished(parser.end(body));
  } catch (error) {
    throw new Problem(400, 'invalid-multipart', `The multipart body cannot be read: ${messageOf(error)}.`);
  }
  if (files.length !== 1) throw new Problem(400, 'invalid-multipart', 'A multipart upload holds exactly one file.');
  const [{ chunks, ...labels }] = files;
  return { upload: { ...labels, bytes: Buffer.concat(chunks) }, fields: Object.fromEntries(fields) };
}

/** The file of a request, sent as the raw body or as multipart. The parameter `fileName` overrides its name. */
export async function readUpload(request: Request): Promise<UploadForm> {
  const body = await readBytes(request, 'maxUploadMb');
  const contentType = request.headers['content-type']?.split(';')[0].trim().toLowerCase();
  const headerName = /filename="?([^";]+)/i.exec(request.headers['content-disposition'] ?? '')?.[1];
  const { upload, fields }: UploadForm =
    contentType === 'multipart/form-data'
      ? await readMultipart(request, body)
      : { upload: { bytes: body, contentType, fileName: headerName }, fields: {} };
  if (upload.bytes.length === 0) {
    throw new Problem(400, 'empty-file', 'The upload is empty. Send the file as the body or as multipart.');
  }
  const fileName = request.query.fileName ?? fields.fileName ?? upload.fileName;
  return { upload: { ...upload, fileName: fileName ? safeFileName(String(fileName)) : undefined }, fields };
}
