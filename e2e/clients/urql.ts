import { Client, fetchExchange, makeOperation, mapExchange, subscriptionExchange } from "@urql/core";
import { cacheExchange } from "@urql/exchange-graphcache";
import { retryExchange } from "@urql/exchange-retry";
import type { Client as Socket } from "graphql-ws";

export function createUrql(url: string, token: string, socket: Socket): Client {
  const headers = { Authorization: `Bearer ${token}` };
  return new Client({
    url,
    fetchOptions: { headers },
    exchanges: [
      cacheExchange({
        keys: { UserChange: (change) => change.nodeId as string, FieldChange: () => null, UserError: () => null, UserChangedEvent: () => null },
        optimistic: {
          // Graphcache takes the fields that are left out here from its cache.
          updateUser({ id, input }) {
            const user = { ...(input as object), __typename: "User", id };
            return { __typename: "UpdateUserPayload", user, current: null, userErrors: [] };
          },
        },
      }),
      // Before retryExchange, so that each try has the same key.
      mapExchange({
        onOperation(operation) {
          if (operation.kind !== "mutation") return operation;
          return makeOperation("mutation", operation, { fetchOptions: { headers: { ...headers, "Idempotency-Key": crypto.randomUUID() } } });
        },
      }),
      retryExchange({
        maxNumberAttempts: 5,
        retryIf: (error) => Boolean(error.networkError) || error.response?.status === 503,
      }),
      fetchExchange,
      subscriptionExchange({
        forwardSubscription: (request) => ({
          subscribe: (sink) => ({ unsubscribe: socket.subscribe({ ...request, query: request.query ?? "" }, sink) }),
        }),
      }),
    ],
  });
}
