import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { createClient as createSSEClient } from "graphql-sse";
import { createClient as createSocketClient } from "graphql-ws";
import WebSocket from "ws";
import { graphql } from "./service";

const address = "127.0.0.1:18475";
const base = `http://${address}`;
const headers = { Authorization: "Bearer demo" };
const pilot = "de000000-0000-4000-8000-000000000003";
const subscriptions = 900;

async function serve(dir: string): Promise<ChildProcess> {
  const flags = ["--demo", "--data-dir", dir, "--listen", address, "--drain", "0s", "--log-level", "warn"];
  const service = spawn("../flsusers", ["serve", ...flags], { env: { ...process.env, DATABASE_URL: "" } });
  await once(service.stdout, "data");
  return service;
}

async function stop(service: ChildProcess, signal: NodeJS.Signals): Promise<void> {
  service.kill(signal);
  await once(service, "exit");
}

// Each client has its default settings, and one connection for each subscription.
const clients = {
  "graphql-ws": () => createSocketClient({ url: `ws://${address}/graphql`, connectionParams: headers, webSocketImpl: WebSocket }),
  "graphql-sse": () => createSSEClient({ url: `${base}/graphql`, headers }),
};

for (const [name, createClient] of Object.entries(clients)) {
  test(`${name} keeps ${subscriptions} subscriptions through a graceful restart and a kill`, async () => {
    test.setTimeout(180_000);
    const dir = mkdtempSync(join(tmpdir(), "flsusers-restart-"));
    chmodSync(dir, 0o755);
    let service = await serve(dir);
    const ended: unknown[] = [];
    const opened = [];
    try {
      const { changeCursor } = await graphql<{ changeCursor: string }>("{ changeCursor }", {}, base);
      const heard = Array.from({ length: subscriptions }, (): number[] => []);
      for (const versions of heard) {
        // Both clients send this object again when they reconnect, so it resumes after the last event.
        const variables = { after: changeCursor };
        const client = createClient();
        opened.push(client);
        client.subscribe<{ userChanged: { cursor: string; change: { version: number } } }>(
          { query: "subscription($after: Cursor) { userChanged(after: $after) { cursor change { version } } }", variables },
          {
            next: ({ data, errors }) => {
              if (!data) return void ended.push(errors);
              variables.after = data.userChanged.cursor;
              versions.push(data.userChanged.change.version);
            },
            error: (error) => ended.push(error),
            complete: () => ended.push("complete"),
          },
        );
      }

      const expected: number[] = [];
      for (const signal of [undefined, "SIGTERM", "SIGKILL"] as const) {
        if (signal) {
          await stop(service, signal);
          service = await serve(dir);
        }
        expected.push(expected.length + 2);
        await graphql(`mutation { updateUser(id: "${pilot}", input: { remarks: "after ${signal}" }) { __typename } }`, {}, base);
        const complete = () => heard.filter((versions) => String(versions) === String(expected)).length;
        await expect.poll(() => ({ complete: complete(), ended }), { timeout: 60_000 }).toEqual({ complete: subscriptions, ended: [] });
      }
    } finally {
      await Promise.all(opened.map((client) => client.dispose()));
      await stop(service, "SIGTERM");
      rmSync(dir, { recursive: true });
    }
  });
}
