import type { Client } from "graphql-ws";
import Relay, { type GraphQLResponse } from "relay-runtime";

export function createRelay(url: string, token: string, socket: Client): Relay.Environment {
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
  return new Relay.Environment({
    // Relay would take `id`, which is not unique among all types.
    getDataID: (record) => record.nodeId,
    network: Relay.Network.create(
      async ({ text }, variables) => {
        const response = await fetch(url, { method: "POST", headers, body: JSON.stringify({ query: text, variables }) });
        return (await response.json()) as GraphQLResponse;
      },
      ({ text }, variables) =>
        Relay.Observable.create((sink) => socket.subscribe({ query: text ?? "", variables }, sink as never)),
    ),
  });
}
