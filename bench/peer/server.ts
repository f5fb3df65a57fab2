// PostGraphile's own command runs one process, so this runs one for each core.
// Usage: node server.ts DATABASE_URL HOST PORT
import cluster from "node:cluster";
import { createServer } from "node:http";
import { postgraphile } from "postgraphile";
import { makePgService } from "postgraphile/adaptors/pg";
import { grafserv } from "postgraphile/grafserv/node";
import { PostGraphileAmberPreset } from "postgraphile/presets/amber";
import { makeV4Preset } from "postgraphile/presets/v4";

const workers = 2;
const [connectionString, host, port] = process.argv.slice(2);

async function serve(): Promise<void> {
  const service = makePgService({
    connectionString,
    pubsub: false,
    // Without a time-out of 0, the pool would drop its warm connections between its turns.
    // Four connections for each worker update as fast as the default ten, or faster.
    poolConfig: { idleTimeoutMillis: 0, max: 4 },
  });
  const graphile = postgraphile({
    // The second preset gives plain lists, and lets `id` keep its name.
    extends: [PostGraphileAmberPreset, makeV4Preset({ simpleCollections: "only", disableDefaultMutations: true })],
    pgServices: [service],
    grafserv: { graphiql: false, websockets: false },
  });
  const server = createServer();
  await graphile.createServ(grafserv).addTo(server);
  await graphile.getSchema();
  server.listen(Number(port), host);
}

if (cluster.isPrimary) {
  for (let worker = 0; worker < workers; worker++) cluster.fork();
} else {
  await serve();
}
