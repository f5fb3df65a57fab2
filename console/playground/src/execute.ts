import { setToken, showViewer, token } from "./session.js";

export interface Operation {
  query: string;
  variables?: unknown;
  operationName?: string | null;
}

interface Result {
  data?: Record<string, { token?: string | null; signedOut?: boolean } | null> | null;
}

/** A sign-in that fails leaves nobody signed in, rather than whoever was before. */
function followSession(operation: Operation, result: Result): void {
  const payloads = Object.values(result.data ?? {});
  const issued = payloads.find((payload) => payload?.token)?.token;
  const hasTried = result.data?.signIn !== undefined || payloads.some((payload) => payload?.token === null);
  const hasFailed = !result.data && /\bsignIn\s*\(/.test(operation.query);
  if (issued) {
    setToken(issued);
  } else if (hasTried || hasFailed || payloads.some((payload) => payload?.signedOut)) {
    setToken("");
  }
}

/** Runs any operation over server-sent events, so that subscriptions need no other way. */
export async function* execute(operation: Operation, headers: Record<string, string> = {}, signal?: AbortSignal): AsyncGenerator<Result> {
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
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (pending + chunk.value).split("\n");
      pending = lines.pop() ?? "";
      for (const line of lines.filter((line) => line.startsWith("data: "))) {
        const result = JSON.parse(line.slice("data: ".length)) as Result;
        followSession(operation, result);
        yield result;
      }
    }
  } finally {
    reader.cancel().catch(() => {}); // An aborted stream is closed already.
  }
}
