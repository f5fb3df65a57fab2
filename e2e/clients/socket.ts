import { type Client, createClient } from "graphql-ws";

export function openSocket(url: string, token: string): Client {
  const socket = createClient({
    url: url.replace(/^http/, "ws"),
    connectionParams: { Authorization: `Bearer ${token}` },
    shouldRetry: () => true,
    retryAttempts: 10,
  });
  return {
    ...socket,
    subscribe(payload, sink) {
      // graphql-ws sends this object again when it reconnects.
      const variables: Record<string, unknown> = { ...payload.variables };
      return socket.subscribe<{ userChanged?: { cursor?: string } }>({ ...payload, variables }, {
        next(result) {
          variables.after = result.data?.userChanged?.cursor ?? variables.after;
          sink.next(result as never);
        },
        error: (error) => sink.error(error),
        complete: () => sink.complete(),
      });
    },
  };
}
