import { retryExchange } from "@urql/exchange-retry";
import { createClient as createSocket } from "graphql-ws";
import { useSyncExternalStore } from "react";
import { Client, cacheExchange, fetchExchange, makeOperation, mapExchange, subscriptionExchange } from "urql";
import { authorization, service, session } from "./session";

const url = `${service}/graphql`;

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

const socket = createSocket({
  url: url.replace(/^http/, "ws"),
  connectionParams: async () => ({ Authorization: await authorization() }),
  shouldRetry: () => true,
  retryAttempts: 10,
  on: { connected: () => setConnected(true), closed: () => setConnected(false) },
});

// A subscription ends with its token. graphql-ws connects and subscribes again, with the new one.
session.events.addUserLoaded(() => socket.terminate());

/** Each sign-in loads the page anew, so no user sees what was cached for another. */
export const client = new Client({
  url,
  async fetch(input, init) {
    const headers = new Headers(init?.headers);
    headers.set("Authorization", await authorization());
    return fetch(input, { ...init, headers });
  },
  requestPolicy: "cache-and-network",
  exchanges: [
    cacheExchange,
    mapExchange({
      onError(error) {
        if (error.graphQLErrors.some(({ extensions }) => extensions.code === "UNAUTHENTICATED")) void session.removeUser();
      },
    }),
    // Before retryExchange, so that each try has the same key.
    mapExchange({
      onOperation(operation) {
        if (operation.kind !== "mutation") return operation;
        return makeOperation("mutation", operation, { fetchOptions: { headers: { "Idempotency-Key": crypto.randomUUID() } } });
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
