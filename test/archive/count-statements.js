// Preloaded into the service, this adds a header to each reply that says how many SQL statements it took.
import { AsyncLocalStorage } from 'node:async_hooks';
import { Server, ServerResponse } from 'node:http';
import pg from 'pg';

const requests = new AsyncLocalStorage();

function wrap(prototype, name, around) {
  const original = prototype[name];
  prototype[name] = function (...args) {
    return around.call(this, () => original.apply(this, args), args);
  };
}

wrap(Server.prototype, 'emit', (proceed, [event, , response]) => {
  if (event !== 'request') return proceed();
  response.tally = { statements: 0 };
  return requests.run(response.tally, proceed);
});

wrap(pg.Client.prototype, 'query', (proceed) => {
  const tally = requests.getStore();
  if (tally) tally.statements++;
  return proceed();
});

wrap(ServerResponse.prototype, 'writeHead', function (proceed) {
  if (this.tally) this.setHeader('X-Sql-Statements', this.tally.statements);
  return proceed();
});
