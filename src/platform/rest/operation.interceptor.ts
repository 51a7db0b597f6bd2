import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Request, Response } from 'express';
import { concatMap, type Observable } from 'rxjs';
import { z } from 'zod';
import { parseOptions } from '../../vlbi/data/option-fields.js';
import type { Call } from '../api/call.js';
import { Download } from '../api/download.js';
import { Gate } from '../api/gate.js';
import { operationOf, type OperationSpec, type PreparedRequest, takesJsonBody } from '../api/operation.js';
import { project } from './project.js';
import { typedParameters } from './query-parameters.js';
import { sendDownload, sendEvents } from './reply.js';
import { readJsonBody, readUpload } from './request-body.js';

const NO_INPUT = z.strictObject({});

async function gatherInput(request: Request, spec: OperationSpec, call: Call): Promise<Record<string, unknown>> {
  const input = spec.input ?? NO_INPUT;
  const parameters: Record<string, unknown> = { ...request.query };
  if (spec.upload) {
    const { upload, fields } = await readUpload(request);
    call.upload = upload;
    Object.assign(parameters, fields);
    if (!('fileName' in input.shape)) delete parameters.fileName;
  }
  const body = takesJsonBody(spec) ? await readJsonBody(request) : {};
  return { ...typedParameters(input, parameters), ...body, ...typedParameters(input, request.params) };
}

/** Turns a request into an operation's validated input, and its result into the reply. */
@Injectable()
export class OperationInterceptor implements NestInterceptor {
  constructor(private readonly gate: Gate) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<void>> {
    const spec = operationOf(context.getHandler())!;
    const request = context.switchToHttp().getRequest<Request & PreparedRequest>();
    const { call } = request;
    call.given = await gatherInput(request, spec, call);
    request.input = spec.body ? call.given : parseOptions(spec.input ?? NO_INPUT, call.given);
    return next.handle().pipe(concatMap((result) => this.reply(request.res!, result, spec, call)));
  }

  private async reply(response: Response, result: unknown, spec: OperationSpec, call: Call): Promise<void> {
    const status = call.reply.status ?? spec.status ?? 200;
    response.status(status).set(call.reply.headers);
    if (result instanceof Download) return sendDownload(response, result);
    if (spec.graphql === 'subscription') {
      const events = this.gate.whileAllowed(result as AsyncIterable<unknown>, spec.access, call);
      return sendEvents(response, events, spec, call.signal);
    }
    const output = spec.otherReplies?.[status]?.output ?? spec.output;
    if (output) response.json(project(output, result));
    else response.status(204).end();
  }
}
