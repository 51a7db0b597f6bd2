# API and workers apart, on their own Postgres and Redis. Untested: see docs/operators.md.
#   POSTGRES_PASSWORD=... KALVI_ADMIN_KEY=... docker compose up --scale worker=2
x-connections: &connections
  KALVI_DATABASE_URL: postgres://kalvi:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres/kalvi
  KALVI_REDIS_URL: redis://redis:6379

x-kalvi: &kalvi
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  api:
    <<: *kalvi
    command: [serve, --no-worker]
    environment:
      <<: *connections
      KALVI_ADMIN_KEY: ${KALVI_ADMIN_KEY:-}
    ports: ['127.0.0.1:8080:8080']

  worker:
    <<: *kalvi
    command: [worker, --port, '8080']
    environment: *connections

  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: kalvi
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, kalvi]
      interval: 5s

  # Nothing is kept on disk: an empty Redis is filled again from Postgres.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, '', --maxmemory-policy, noeviction]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  postgres:
