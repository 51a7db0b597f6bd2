export interface DownloadOptions {
  contentType: string;
  /** Offered to the browser as the name to save under. */
  fileName?: string;
  /** Without quotes. A client that holds this version gets 304. */
  etag?: string;
}

type Content = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** A REST reply that is a file. Content given as a function is made only if it is sent. */
export class Download {
  constructor(
    readonly content: Content | (() => Content | Promise<Content>),
    readonly options: DownloadOptions,
  ) {}
}

/** The last part of a path, without what a file system or a header would take for more than text. */
export function safeFileName(name: string): string {
  const last = name.split(/[\\/]/).at(-1) ?? '';
  return (
    last
      .replace(/[\p{C}"<>:|?*]/gu, '_')
      .replace(/^[.\s]+/, '')
      .slice(-200) || 'file'
  );
}
