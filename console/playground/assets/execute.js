/** The console's token field holds the token for GraphiQL too. */
export const token = document.querySelector("#token");
/** Runs any operation over server-sent events, so that subscriptions need no other way. */
export async function* execute(operation, headers = {}, signal) {
    const sent = new Headers({ "Content-Type": "application/json", Accept: "text/event-stream", ...headers });
    if (token.value && !sent.has("Authorization")) {
        sent.set("Authorization", `Bearer ${token.value}`);
    }
    const response = await fetch("/graphql", { method: "POST", headers: sent, body: JSON.stringify(operation), signal });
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
                token.value = result.data?.signIn?.token ?? token.value;
                yield result;
            }
        }
    }
    finally {
        reader.cancel().catch(() => { }); // An aborted stream is closed already.
    }
}
