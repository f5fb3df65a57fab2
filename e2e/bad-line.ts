import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { api } from "./service";

export interface BadLine {
  url: string;
  /** Whether the service has called each of its answers a replay. */
  replayed: boolean[];
  stop: () => void;
}

/** Passes each request on to /graphql. In place of the first answers, which come after their commits, it does what the list says. */
export async function startBadLine(losses: ("hang up" | 503)[]): Promise<BadLine> {
  const replayed: boolean[] = [];
  const server = createServer((incoming, outgoing) => {
    const forwarded = request(`${api}/graphql`, { method: incoming.method, headers: incoming.headers }, (answer) => {
      const loss = losses[replayed.length];
      replayed.push(answer.headers["idempotent-replayed"] === "true");
      if (!loss) return void answer.pipe(outgoing.writeHead(answer.statusCode ?? 502, answer.headers));
      answer.resume();
      if (loss === "hang up") return void outgoing.destroy();
      const unavailable = { errors: [{ message: "Try again shortly.", extensions: { code: "UNAVAILABLE" } }] };
      outgoing.writeHead(loss, { "Content-Type": answer.headers["content-type"] }).end(JSON.stringify(unavailable));
    });
    incoming.pipe(forwarded);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, replayed, stop: () => server.close().closeAllConnections() };
}
