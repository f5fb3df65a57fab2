import { type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type Page, expect } from "@playwright/test";
import { api, createUser, graphql } from "./service";

export const password = "thermals over the ridge";

export interface Member {
  id: string;
  userName: string;
}

export async function memberWith(input: object = {}, base = api): Promise<Member> {
  const userName = `m${crypto.randomUUID().slice(0, 13)}`;
  const id = await createUser({ userName, notificationEmail: `${userName}@example.org`, ...input }, base);
  await graphql(`mutation { setPassword(id: "${id}", newPassword: "${password}") { __typename } }`, {}, base);
  return { id, userName };
}

export async function typePassword(page: Page, member: Member, typed = password): Promise<void> {
  await page.getByLabel("User name").fill(member.userName);
  await page.getByLabel("Password").fill(typed);
  await page.getByRole("button", { name: "Sign in" }).click();
}

export interface App {
  id: string;
  secret: string;
}

/** Registers one for the demo's club. */
export async function register(name: string, redirectUri: string, base = api): Promise<App> {
  const { viewer } = await graphql<{ viewer: { clubId: string } }>("{ viewer { clubId } }", {}, base);
  const { createApp } = await graphql<{ createApp: { app: { id: string }; secret: string } }>(
    "mutation($input: AppInput!) { createApp(input: $input) { app { id } secret } }",
    { input: { name, redirectUris: [redirectUri], clubId: viewer.clubId } },
    base,
  );
  return { id: createApp.app.id, secret: createApp.secret };
}

/** The manual's block of code in this language, with our values in place of its examples. */
export function fromManual(language: string, app: App, others: Record<string, string> = {}): string {
  let block = readFileSync("../docs/apps.md", "utf8").split("```" + language + "\n")[1].split("```")[0];
  for (const [example, ours] of Object.entries({ "https://fls.example.org": api, CLIENT_ID: app.id, CLIENT_SECRET: app.secret, ...others })) {
    block = block.replaceAll(example, ours);
  }
  return block;
}

/** Starts a server and waits until the address answers. What it returns stops it. */
export async function start(command: string, args: string[], address: string, options: SpawnOptions = {}): Promise<() => Promise<void>> {
  const server = spawn(command, args, options);
  const ended = once(server, "exit");
  let output = "";
  for (const stream of [server.stdout, server.stderr]) stream?.on("data", (text) => (output += text));
  const stop = async () => {
    server.kill("SIGTERM");
    await ended;
  };
  try {
    await expect(() => fetch(address)).toPass({ timeout: 60_000 });
  } catch {
    await stop();
    throw new Error(`${command} did not start: ${output}`);
  }
  return stop;
}
