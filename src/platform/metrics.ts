import { Counter, Histogram, Registry } from 'prom-client';

export const metrics = new Registry();

export const requestSeconds = new Histogram({
  name: 'kalvi_http_request_duration_seconds',
  help: 'Time to answer a request',
  labelNames: ['method', 'route', 'status'],
  registers: [metrics],
});

export const jobSeconds = new Histogram({
  name: 'kalvi_job_duration_seconds',
  help: 'Time that this process spent on one attempt at a job',
  labelNames: ['type', 'outcome'],
  buckets: [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3600],
  registers: [metrics],
});

export const refusedRequests = new Counter({
  name: 'kalvi_rate_limited_requests_total',
  help: 'Requests refused for their rate',
  registers: [metrics],
});
