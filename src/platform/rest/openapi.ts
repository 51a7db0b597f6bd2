import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import { VERSION } from '../../vlbi/data/version.js';
import { ACCESS_DESCRIPTIONS } from '../access/caller.js';
import { declaredOperations, type OperationSpec, routeOf, tagDescriptions, takesJsonBody } from '../api/operation.js';
import { shapeOf } from '../api/schema-shape.js';
import { problemSchema } from '../problem.js';
import { type JsonSchema, JsonSchemas } from './json-schemas.js';

const PROBLEMS = {
  400: ['InvalidRequest', 'invalid-option', 'limit: The page size is limited to 1000'],
  401: ['KeyRequired', 'key-required', 'This needs an API key. Send it as "Authorization: Bearer KEY".'],
  403: ['Forbidden', 'forbidden', 'This needs the role analyst, and the key has the role reader.'],
  404: ['NotFound', 'not-found', 'There is no session "3f2b8c1e", or it is private.'],
  409: ['Conflict', 'in-use', 'The session 3f2b8c1e is needed by the published solution 9c635e0d.'],
  413: ['TooLarge', 'upload-size-limit', 'The size of an upload is limited to 200 MB (KALVI_MAX_UPLOAD_MB).'],
  422: ['UnusableInput', 'truncated-file', 'The gzip file is truncated. Copy or download it again.'],
  429: ['RateLimited', 'rate-limit', 'The request rate is limited to 30000 a minute (KALVI_MAX_REQUESTS_PER_MINUTE).'],
  503: ['Unavailable', 'unavailable', 'The database is not available. Try again shortly.'],
} as const;

type ProblemStatus = keyof typeof PROBLEMS;

const FILE: JsonSchema = { type: 'string', format: 'binary' };

const INTRODUCTION = `An analysis centre for geodetic VLBI. Upload a session, submit a job, and read its solution.

Epochs are ISO 8601 in UTC, and a field's name ends in its unit: \`xM\` is in metres, \`wrmsPs\` in picoseconds, \
\`xPoleMas\` in milliarcseconds. Lists are paged by cursor. Errors are RFC 9457 problem documents with a stable \`code\`. \
The same operations are served by GraphQL at /graphql.`;

function problemStatuses({ access, rest }: OperationSpec): ProblemStatus[] {
  if (access === 'anyone') return [400, 503];
  const writes = !rest!.startsWith('GET');
  const statuses: ProblemStatus[] = [400, 401, 404, 422, 429, 503];
  if (access === 'analyst' || access === 'admin') statuses.push(403);
  return writes ? [...statuses, 409, 413] : statuses;
}

function problemResponses(schemas: JsonSchemas): object {
  const schema = schemas.convert(problemSchema, 'output');
  return Object.fromEntries(
    Object.entries(PROBLEMS).map(([status, [name, code, detail]]) => {
      const title = STATUS_CODES[status];
      const example = { type: `urn:kalvi:problem:${code}`, title, status: Number(status), code, detail };
      return [name, { description: title, content: { 'application/problem+json': { schema, example } } }];
    }),
  );
}

function parametersOf(spec: OperationSpec, schemas: JsonSchemas): object[] {
  const { pathParameters } = routeOf(spec.rest!);
  const fields = Object.entries<z.ZodType>(spec.input?.shape ?? {});
  if (spec.upload && !spec.input?.shape.fileName) {
    fields.push(['fileName', z.string().optional().describe('The name of a file that is sent as the raw body')]);
  }
  const fromInput = fields
    .filter(([name]) => pathParameters.includes(name) || !takesJsonBody(spec))
    .map(([name, field]) => {
      const { core, optional, description } = shapeOf(field, 'input');
      const schema = schemas.convert(field, 'input');
      const inPath = pathParameters.includes(name);
      const value = core instanceof z.ZodObject ? { content: { 'application/json': { schema } } } : { schema };
      return { name, in: inPath ? 'path' : 'query', required: inPath || !optional, description, ...value };
    });
  const headers = Object.entries(spec.headers ?? {});
  return [
    ...fromInput,
    ...headers.map(([name, description]) => ({ name, in: 'header', description, schema: { type: 'string' } })),
  ];
}

function requestBodyOf(spec: OperationSpec, schemas: JsonSchemas): object | undefined {
  if (spec.upload) {
    const form = { type: 'object', properties: { file: FILE }, required: ['file'] };
    const content = { 'application/octet-stream': { schema: FILE }, 'multipart/form-data': { schema: form } };
    return { description: spec.upload, required: true, content };
  }
  if (!takesJsonBody(spec)) return undefined;
  const { pathParameters } = routeOf(spec.rest!);
  const fields = Object.entries<z.ZodType>(spec.input?.shape ?? {}).filter(([name]) => !pathParameters.includes(name));
  if (!spec.body && fields.length === 0) return undefined;
  const whole = pathParameters.length === 0 ? spec.input : undefined;
  const schema = schemas.convert(spec.body ?? whole ?? z.strictObject(Object.fromEntries(fields)), 'input');
  return { required: true, content: { 'application/json': { schema } } };
}

function successesOf(spec: OperationSpec, schemas: JsonSchemas): Record<number, object> {
  const json = (output?: z.ZodType, type = 'application/json'): object | undefined =>
    output && { [type]: { schema: schemas.convert(output, 'output') } };
  if (spec.graphql === 'subscription') {
    return {
      200: {
        description: 'Server-sent events, each with this as its data',
        content: json(spec.output, 'text/event-stream'),
      },
    };
  }
  if (!spec.output && !spec.produces) return { 204: { description: 'Done' } };
  const status = spec.status ?? 200;
  const files = (spec.produces ?? []).map((type) => [
    type,
    { schema: type.startsWith('text/') ? { type: 'string' } : FILE },
  ]);
  const replies: Record<number, object> = {
    [status]: { description: STATUS_CODES[status], content: { ...Object.fromEntries(files), ...json(spec.output) } },
  };
  for (const [other, { description, output = spec.output }] of Object.entries(spec.otherReplies ?? {})) {
    replies[Number(other)] = { description, content: json(output) };
  }
  return replies;
}

function describeOperation(spec: OperationSpec, tag: string, schemas: JsonSchemas): object {
  const problems = problemStatuses(spec).map((status) => [
    status,
    { $ref: `#/components/responses/${PROBLEMS[status][0]}` },
  ]);
  return {
    operationId: spec.name,
    tags: [tag],
    summary: spec.summary,
    description: [spec.description, ACCESS_DESCRIPTIONS[spec.access]].filter(Boolean).join('\n\n'),
    'x-access': spec.access,
    security: spec.access === 'anyone' ? [] : [{ apiKey: [] }, ...(spec.access === 'public' ? [{}] : [])],
    parameters: parametersOf(spec, schemas),
    requestBody: requestBodyOf(spec, schemas),
    responses: { ...successesOf(spec, schemas), ...Object.fromEntries(problems) },
  };
}

/** The OpenAPI 3.1 document of all operations whose modules have been imported. */
export function buildOpenApi(): object {
  const schemas = new JsonSchemas();
  const paths: Record<string, Record<string, object>> = {};
  const operations = declaredOperations.filter(({ spec }) => spec.rest);
  for (const { spec, tag } of operations) {
    const { method, path } = routeOf(spec.rest!);
    (paths[path.replace(/:(\w+)/g, '{$1}')] ??= {})[method.toLowerCase()] = describeOperation(spec, tag, schemas);
  }
  const responses = problemResponses(schemas);
  const byName = <T>(record: Record<string, T>): Record<string, T> =>
    Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));
  const tags = [...new Set(operations.map(({ tag }) => tag))].sort();
  return {
    openapi: '3.1.0',
    info: { title: 'Kalvi', version: VERSION, description: INTRODUCTION },
    servers: [{ url: '/', description: 'The server of this document' }],
    tags: tags.map((name) => ({ name, description: tagDescriptions.get(name) ?? name })),
    paths: byName(paths),
    components: {
      securitySchemes: { apiKey: { type: 'http', scheme: 'bearer', description: 'An API key' } },
      responses,
      schemas: byName(schemas.components),
    },
  };
}
