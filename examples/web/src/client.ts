import { createClient as createSocket } from "graphql-ws";
import { Client, cacheExchange, fetchExchange, mapExchange, subscriptionExchange } from "urql";

const url = `${(import.meta.env.VITE_API_URL as string | undefined) ?? "http://127.0.0.1:8080"}/graphql`;

/** One client for each token, so that no user sees what was cached for another. */
export function createClient(token: string | null, onTokenEnded: () => void): Client {
  const headers: Record<string, string> = token ? { Authorization: `Bearer ${token}` } : {};
  const socket = createSocket({ url: url.replace(/^http/, "ws"), connectionParams: headers, shouldRetry: () => true, retryAttempts: 10 });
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
      fetchExchange,
      subscriptionExchange({
        forwardSubscription: (request) => ({
          subscribe: (sink) => ({ unsubscribe: socket.subscribe({ ...request, query: request.query ?? "" }, sink) }),
        }),
      }),
    ],
  });
}
