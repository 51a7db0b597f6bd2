import { createServer, type Server } from 'node:http';
import type { INestApplicationContext } from '@nestjs/common';
import express from 'express';
import { HealthApi } from '../jobs/health.api.js';
import { Gate } from '../platform/api/gate.js';
import { declaredOperations, routeOf } from '../platform/api/operation.js';
import { Download } from '../platform/index.js';
import { admitRequest } from '../platform/rest/access.guard.js';
import { sendDownload, sendProblem } from '../platform/rest/reply.js';

/** A server of a worker's health and metrics, under the rules that they have in the API. */
export function createWorkerMonitor(app: INestApplicationContext): Server {
  const routes = express().disable('x-powered-by');
  const health = app.get<Record<string, () => unknown>>(HealthApi);
  for (const { spec, method } of declaredOperations.filter(({ api }) => api === HealthApi)) {
    routes.get(routeOf(spec.rest!).path, async (request, response) => {
      try {
        await admitRequest(spec.access, app.get(Gate), request);
        const result = await health[method]();
        if (result instanceof Download) await sendDownload(response, result);
        else response.json(result);
      } catch (error) {
        sendProblem(response, error);
      }
    });
  }
  return createServer(routes);
}
