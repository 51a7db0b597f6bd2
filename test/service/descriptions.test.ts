import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { buildSchema, validateSchema } from 'graphql';
import { runKalvi } from '../support/processes.js';

const folder = mkdtempSync(join(tmpdir(), 'kalvi-api-'));
const fresh = (name: string) => readFileSync(join(folder, name), 'utf8');

beforeAll(async () => {
  const run = await runKalvi(['describe-api', '--out', folder], { KALVI_DATA_DIR: join(folder, 'unused') });
  if (run.status !== 0) throw new Error(run.stderr);
});
afterAll(() => rmSync(folder, { recursive: true }));

it.each(['openapi.json', 'schema.graphql'])('openapi/%s is current (npm run api:generate writes it)', (name) => {
  const committed = readFileSync(new URL(`../../openapi/${name}`, import.meta.url), 'utf8');
  const [old, now] = [committed, fresh(name)].map((text) => text.split('\n'));
  const first = now.findIndex((line, i) => line !== old[i]);
  expect(first < 0 ? old.length : old.slice(first, first + 5)).toEqual(
    first < 0 ? now.length : now.slice(first, first + 5),
  );
});

it("the OpenAPI document passes Redocly's recommended rules", async () => {
  const config = await createConfig({ extends: ['recommended'] });
  const problems = await lintFromString({ source: fresh('openapi.json'), config });
  // The one warning left is that the project names no licence.
  const others = problems.filter(({ ruleId, severity }) => !(ruleId === 'info-license' && severity === 'warn'));
  expect(others.map(({ ruleId, message, location }) => `${ruleId} at ${location[0].pointer}: ${message}`)).toEqual([]);
});

it('the GraphQL schema is valid', () => {
  expect(validateSchema(buildSchema(fresh('schema.graphql')))).toEqual([]);
});
