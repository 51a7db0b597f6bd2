import type { z } from 'zod';
import { Api, type Call, Operation } from '../platform/index.js';
import { ImportsService } from './imports.service.js';
import type { StoredEquations } from './normal-equations.entity.js';
import { importInput, importTextInput, normalEquationsSchema } from './normal-equations.schemas.js';

@Api('Normal equations')
export class ImportsApi {
  constructor(private readonly imports: ImportsService) {}

  @Operation({
    name: 'uploadNormalEquations',
    rest: 'POST /v1/normal-equations',
    access: 'analyst',
    summary: "Import a centre's SINEX",
    upload: 'SINEX with normal equations, as Calc/Solve, VieVS, GASV or Kalvi write it, packed or not',
    input: importInput,
    output: normalEquationsSchema,
    status: 201,
    otherReplies: { 200: { description: 'You have imported this file under this name into this series before' } },
  })
  async upload({ solutionSeries }: z.infer<typeof importInput>, call: Call): Promise<StoredEquations> {
    const stored = await this.imports.import(call.upload!, solutionSeries, call);
    if (!stored.isNew) call.reply.status = 200;
    call.reply.headers.Location = `/v1/normal-equations/${stored.id}`;
    return stored;
  }

  @Operation({
    name: 'importNormalEquations',
    graphql: 'mutation',
    access: 'analyst',
    summary: "Import a centre's SINEX, given as text",
    input: importTextInput,
    output: normalEquationsSchema,
  })
  importText(
    { sinex, fileName, solutionSeries }: z.infer<typeof importTextInput>,
    call: Call,
  ): Promise<StoredEquations> {
    return this.imports.import({ bytes: Buffer.from(sinex), fileName }, solutionSeries, call);
  }
}
