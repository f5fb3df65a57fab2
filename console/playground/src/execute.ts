import { setToken, showViewer, token } from "./session.js";

export interface Operation {
  query: string;
  variables?: unknown;
  operationName?: string | null;
}

interface Result {
  data?: Record<string, { token?: string | null; signedOut?: boolean } | null> | null;
}

/** Only signIn gives the page a token, under any alias. One that fails leaves nobody signed in, rather than whoever was before. */
function followSession(operation: Operation, result: Result): void {
  const names = [...operation.query.matchAll(/(?:(\w+)\s*:\s*)?\bsignIn\s*\(/g)].map((match) => match[1] ?? "signIn");
  const signIns = names.map((name) => result.data?.[name]).filter((payload) => payload !== undefined);
  const hasFailed = !result.data && names.length > 0;
  if (signIns.length > 0 || hasFailed) {
    setToken(signIns.find((payload) => payload?.token)?.token ?? "");
  } else if (Object.values(result.data ?? {}).some((payload) => payload?.signedOut)) {
    setToken("");
  }
}

/** A subscription's results, newest first. */
interface Events {
  events: Result[];
}

const eventsShown = 100;

/** Runs any operation over server-sent events, so that subscriptions need no other way. */
export async function* execute(
  operation: Operation,
  headers: Record<string, string>,
  signal: AbortSignal,
): AsyncGenerator<Result | Events> {
  const sent = new Headers({ "Content-Type": "application/json", Accept: "text/event-stream", ...headers });
  if (token() && !sent.has("Authorization")) {
    sent.set("Authorization", `Bearer ${token()}`);
  }
  void showViewer(sent.get("Authorization") ?? "");
  const response = await fetch("graphql", { method: "POST", headers: sent, body: JSON.stringify(operation), signal });
  if (!response.ok || !response.body) {
    yield (await response.json()) as Result;
    return;
  }
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  try {
    let pending = "";
    let events: Result[] = [];
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (pending + chunk.value).split("\n");
      pending = lines.pop() ?? "";
      for (const line of lines.filter((line) => line.startsWith("data: "))) {
        const result = JSON.parse(line.slice("data: ".length)) as Result;
        followSession(operation, result);
        events = [result, ...events].slice(0, eventsShown);
        yield events.length > 1 ? { events } : result;
      }
    }
  } finally {
    reader.cancel().catch(() => {}); // An aborted stream is closed already.
  }
}
