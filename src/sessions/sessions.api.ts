import {
  Api,
  type Call,
  Download,
  Field,
  type IdInput,
  idInput,
  Operation,
  type Page,
  pageOf,
  resourceApi,
  Resources,
} from '../platform/index.js';
import type { InputOptions } from '../vlbi/formats/input-options.js';
import { StoredSession } from './session.entity.js';
import { listSessionsInput, type SessionFilter, sessionSchema, uploadInput } from './sessions.schemas.js';
import { SessionsService } from './sessions.service.js';

@Api('Sessions', 'VLBI observing sessions, uploaded or simulated')
export class SessionsApi extends resourceApi({
  entity: StoredSession,
  name: 'Session',
  path: '/v1/sessions',
  output: sessionSchema,
}) {
  constructor(
    private readonly sessions: SessionsService,
    private readonly resources: Resources,
  ) {
    super();
  }

  @Operation({
    name: 'uploadSession',
    rest: 'POST /v1/sessions',
    access: 'analyst',
    summary: 'Upload a session',
    upload: 'NGS cards or a vgosDB archive, recognised by content, packed or not',
    input: uploadInput,
    output: sessionSchema,
    status: 201,
    otherReplies: { 200: { description: 'You have uploaded this file before' } },
  })
  async upload(input: InputOptions, call: Call): Promise<StoredSession> {
    const { upload, reply } = call;
    const session = await this.sessions.upload(upload!, input, call);
    if (!session.isNew) reply.status = 200;
    reply.headers.Location = `/v1/sessions/${session.id}`;
    return session;
  }

  @Operation({
    name: 'sessions',
    rest: 'GET /v1/sessions',
    graphql: 'query',
    access: 'public',
    summary: 'List sessions',
    input: listSessionsInput,
    output: pageOf(sessionSchema),
  })
  list(filter: SessionFilter, { caller }: Call): Promise<Page<StoredSession>> {
    return this.sessions.list(filter, caller);
  }

  @Operation({
    name: 'session',
    rest: 'GET /v1/sessions/:id',
    graphql: 'query',
    access: 'public',
    summary: 'Read a session',
    input: idInput,
    output: sessionSchema,
  })
  read({ id }: IdInput, { caller }: Call): Promise<StoredSession> {
    return this.sessions.get(id, caller);
  }

  @Operation({
    name: 'downloadSession',
    rest: 'GET /v1/sessions/:id/file',
    access: 'public',
    summary: 'Download the file of a session, as it was uploaded',
    input: idInput,
    produces: ['application/octet-stream'],
  })
  async download({ id }: IdInput, { caller }: Call): Promise<Download> {
    const session = await this.sessions.get(id, caller);
    const options = { contentType: 'application/octet-stream', fileName: session.fileName, etag: session.contentHash };
    return new Download(() => this.sessions.file(session), options);
  }

  @Field({
    on: 'Job',
    name: 'session',
    summary: 'The session that the job reads or has made',
    output: sessionSchema.nullable(),
  })
  sessionOfJob({ sessionId }: { sessionId?: string }, _input: object, call: Call): Promise<StoredSession | null> {
    return this.resources.load(StoredSession, sessionId, call);
  }
}
