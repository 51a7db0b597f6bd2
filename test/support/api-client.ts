/* eslint-disable @typescript-eslint/no-explicit-any */
import { createParser } from 'eventsource-parser';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';

export interface Reply {
  status: number;
  headers: Headers;
  /** Parsed if it is JSON, else the text. */
  body: any;
  bytes: Buffer;
}

/** Talks to a server with one key, or with none. */
export class ApiClient {
  constructor(
    readonly url: string,
    readonly key?: string,
  ) {}

  private get authorization(): Record<string, string> {
    return this.key ? { authorization: `Bearer ${this.key}` } : {};
  }

  /** Text, bytes and forms are sent as they are; anything else as JSON. */
  async request(method: string, path: string, body?: unknown, headers: Record<string, string> = {}): Promise<Reply> {
    const raw = body === undefined || typeof body === 'string' || ArrayBuffer.isView(body) || body instanceof FormData;
    const response = await fetch(this.url + path, {
      method,
      headers: { ...this.authorization, ...(raw ? {} : { 'content-type': 'application/json' }), ...headers },
      body: raw ? (body as any) : JSON.stringify(body),
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const json = /json/.test(response.headers.get('content-type') ?? '') && bytes.length > 0;
    return {
      status: response.status,
      headers: response.headers,
      bytes,
      body: json ? JSON.parse(`${bytes}`) : `${bytes}`,
    };
  }

  /** The body of a reply that must be a success. */
  async ok(method: string, path: string, body?: unknown): Promise<any> {
    const reply = await this.request(method, path, body);
    if (reply.status >= 300) throw new Error(`${method} ${path} gave ${reply.status}: ${reply.bytes}`);
    return reply.body;
  }

  get = (path: string) => this.ok('GET', path);
  post = (path: string, body?: unknown) => this.ok('POST', path, body);

  upload = (file: string | Uint8Array, fileName?: string) =>
    this.post(`/v1/sessions${fileName ? `?fileName=${encodeURIComponent(fileName)}` : ''}`, file);

  /** The data of a query that must succeed. */
  async graphql(query: string, variables?: object): Promise<any> {
    const { data, errors } = await this.post('/graphql', { query, variables });
    if (errors) throw new Error(JSON.stringify(errors));
    return data;
  }

  /** The job in its final state, whichever that is. */
  finished = (jobId: string) => this.get(`/v1/jobs/${jobId}?wait=170`);

  /** Submits a job that must succeed, and waits for it. */
  async runJob(request: object): Promise<any> {
    const job = await this.finished((await this.post('/v1/jobs', request)).id);
    if (job.status !== 'successful') throw new Error(`The job is ${job.status}: ${JSON.stringify(job.error)}`);
    return job;
  }

  /** A client with a new key. This one must be an admin's. */
  async withNewKey(role: 'reader' | 'analyst' | 'admin'): Promise<ApiClient> {
    return new ApiClient(this.url, (await this.post('/v1/keys', { name: role, role })).key);
  }

  /** Server-sent events. The stream is open once the promise resolves. */
  async events(path: string, headers: Record<string, string> = {}) {
    const response = await fetch(this.url + path, { headers: { ...this.authorization, ...headers } });
    if (!response.ok) throw new Error(`GET ${path} gave ${response.status}: ${await response.text()}`);
    const pending: { event?: string; id?: string; data: any }[] = [];
    const parser = createParser({
      onEvent: ({ event, id, data }) => pending.push({ event, id, data: JSON.parse(data) }),
    });
    return (async function* () {
      for await (const text of response.body!.pipeThrough(new TextDecoderStream())) {
        parser.feed(text);
        yield* pending.splice(0);
      }
    })();
  }

  /** The results of a GraphQL subscription, each `{data, errors}`. */
  async *subscribe(query: string, variables?: Record<string, unknown>): AsyncGenerator<any> {
    const url = `${this.url.replace('http', 'ws')}/graphql`;
    const client = createClient({
      url,
      webSocketImpl: WebSocket,
      connectionParams: this.authorization,
      retryAttempts: 0,
    });
    try {
      yield* client.iterate({ query, variables });
    } finally {
      await client.dispose();
    }
  }
}
