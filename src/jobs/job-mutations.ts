import { type DynamicModule, Module, type Type } from '@nestjs/common';
import { z } from 'zod';
import { Api, type Call, Operation } from '../platform/index.js';
import { JobSubmitter } from './job-submitter.js';
import { type JobTypeSpec, publicJobTypes } from './job-type.js';
import {
  commonRequestFields,
  jobSchema,
  type JobValidation,
  presentJob,
  typeNameOf,
  validationSchema,
} from './jobs.schemas.js';

function mutationsOf(type: JobTypeSpec): Type {
  const access = type.access ?? 'analyst';
  const inputName = typeNameOf(type);

  @Api('Jobs')
  class JobTypeApi {
    constructor(private readonly submitter: JobSubmitter) {}

    @Operation({
      name: `submit${inputName}`,
      graphql: 'mutation',
      access,
      summary: type.summary,
      input: z.strictObject({ ...type.request.shape, ...commonRequestFields }),
      inputName,
      output: jobSchema,
    })
    async submit(_input: object, { given, caller }: Call): Promise<object> {
      return presentJob(await this.submitter.submit({ ...given, type: type.name }, caller));
    }

    @Operation({
      name: `validate${inputName}`,
      graphql: 'query',
      access,
      summary: `Check a request for submit${inputName}, and say what it would use, without running it`,
      input: z.strictObject(type.request.shape),
      inputName,
      output: validationSchema,
    })
    validate(_input: object, { given, caller }: Call): Promise<JobValidation> {
      return this.submitter.validate({ ...given, type: type.name }, caller);
    }
  }
  return JobTypeApi;
}

/** GraphQL has no union of inputs, so each job type gets its own fields. */
@Module({})
export class JobMutationsModule {
  /** Call it once, after all modules have been imported. */
  static forDeclaredTypes(): DynamicModule {
    return { module: JobMutationsModule, controllers: publicJobTypes().map(mutationsOf) };
  }
}
