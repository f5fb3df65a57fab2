import { setToken, showViewer, token } from "./session.js";
/** A sign-in that fails leaves nobody signed in, rather than whoever was before. */
function followSession(operation, result) {
    const payloads = Object.values(result.data ?? {});
    const issued = payloads.find((payload) => payload?.token)?.token;
    const hasTried = result.data?.signIn !== undefined || payloads.some((payload) => payload?.token === null);
    const hasFailed = !result.data && /\bsignIn\s*\(/.test(operation.query);
    if (issued) {
        setToken(issued);
    }
    else if (hasTried || hasFailed || payloads.some((payload) => payload?.signedOut)) {
        setToken("");
    }
}
/** Runs any operation over server-sent events, so that subscriptions need no other way. */
export async function* execute(operation, headers = {}, signal) {
    const sent = new Headers({ "Content-Type": "application/json", Accept: "text/event-stream", ...headers });
    if (token() && !sent.has("Authorization")) {
        sent.set("Authorization", `Bearer ${token()}`);
    }
    void showViewer(sent.get("Authorization") ?? "");
    const response = await fetch("graphql", { method: "POST", headers: sent, body: JSON.stringify(operation), signal });
    if (!response.ok || !response.body) {
        yield (await response.json());
        return;
    }
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    try {
        let pending = "";
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
            const lines = (pending + chunk.value).split("\n");
            pending = lines.pop() ?? "";
            for (const line of lines.filter((line) => line.startsWith("data: "))) {
                const result = JSON.parse(line.slice("data: ".length));
                followSession(operation, result);
                yield result;
            }
        }
    }
    finally {
        reader.cancel().catch(() => { }); // An aborted stream is closed already.
    }
}
