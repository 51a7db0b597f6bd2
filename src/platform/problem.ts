import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import { InputError, type InputPosition } from '../vlbi/data/diagnostics.js';
import { type Settings, variableOf } from './settings.js';

export const problemSchema = z
  .object({
    type: z.string().describe('The code as a URI'),
    title: z.string(),
    status: z.int().describe('The HTTP status'),
    code: z.string().describe('Stable, for scripts to act on'),
    detail: z.string().describe('The cause, for people'),
    file: z.string().optional(),
    line: z.int().optional().describe('Counted from 1'),
    byteOffset: z.int().optional(),
    field: z.string().optional().describe('The path of the option or field at fault'),
    requestId: z.string().optional().describe('Finds the request in the logs'),
  })
  .meta({ id: 'Problem', description: 'An error, as RFC 9457 defines it' });

export type ProblemDocument = z.infer<typeof problemSchema>;

/** A refusal with its own HTTP status. For faulty input, throw InputError. */
export class Problem extends Error {
  override readonly name = 'Problem';
  retryAfterSeconds?: number;

  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly position: InputPosition = {},
  ) {
    super(detail);
  }
}

export const notFound = (noun: string, id: string): Problem =>
  new Problem(404, 'not-found', `There is no ${noun} "${id}", or it is private.`);

/** Names the limit and the setting that moves it. */
export const overLimit = (status: number, code: string, what: string, setting: keyof Settings): Problem =>
  new Problem(status, code, `${what} (${variableOf(setting)}).`);

const CONNECTION_CODES =
  /^(08...|25P03|53...|57P0.|40001|40P01|ECONN.*|EPIPE|ETIMEDOUT|EAI_AGAIN|ENOTFOUND|EHOSTUNREACH)$/;
const CONNECTION_MESSAGES = /Connection terminated|connection error|trying to connect|runner already released/i;

const codeOf = (error: unknown): string => String((error as { code?: unknown })?.code ?? '');

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message || codeOf(error) : String(error);

function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof InputError) {
    const status = /^(unknown-option|invalid-option|invalid-json)$/.test(error.code) ? 400 : 422;
    return new Problem(status, error.code, error.message, error.position);
  }
  // SQLSTATE class 22 is a value that Postgres cannot take, such as text with a NUL.
  if (/^22...$/.test(codeOf(error)))
    return new Problem(400, 'invalid-value', `A value is not valid: ${messageOf(error)}.`);
  if (CONNECTION_CODES.test(codeOf(error)) || CONNECTION_MESSAGES.test(messageOf(error))) {
    return new Problem(503, 'unavailable', 'The database is not available. Try again shortly.');
  }
  return new Problem(500, 'internal-error', 'Something went wrong in the service. Its log has the cause.');
}

export function toProblemDocument(error: unknown): ProblemDocument {
  const { status, code, message, position } = asProblem(error);
  const title = STATUS_CODES[status] ?? 'Error';
  return { type: `urn:kalvi:problem:${code}`, title, status, code, detail: message, ...position };
}
