import { retryExchange } from "@urql/exchange-retry";
import { createClient as createSocket } from "graphql-ws";
import { useSyncExternalStore } from "react";
import { Client, cacheExchange, fetchExchange, makeOperation, mapExchange, subscriptionExchange } from "urql";

const url = `${(import.meta.env.VITE_API_URL as string | undefined) ?? "http://127.0.0.1:8080"}/graphql`;

let isConnected = false;
const listeners = new Set<() => void>();

function setConnected(value: boolean) {
  isConnected = value;
  listeners.forEach((listener) => listener());
}

function listen(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Whether the socket is open. A subscription reports no error while graphql-ws is reconnecting. */
export const useConnected = () => useSyncExternalStore(listen, () => isConnected);

/** One client for each token, so that no user sees what was cached for another. */
export function createClient(token: string | null, onTokenEnded: () => void): Client {
  const headers: Record<string, string> = token ? { Authorization: `Bearer ${token}` } : {};
  const socket = createSocket({
    url: url.replace(/^http/, "ws"),
    connectionParams: headers,
    shouldRetry: () => true,
    retryAttempts: 10,
    on: { connected: () => setConnected(true), closed: () => setConnected(false) },
  });
  return new Client({
    url,
    fetchOptions: { headers },
    requestPolicy: "cache-and-network",
    exchanges: [
      cacheExchange,
      mapExchange({
        onError(error) {
          if (error.graphQLErrors.some(({ extensions }) => extensions.code === "UNAUTHENTICATED")) onTokenEnded();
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
