import { type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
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

export async function idOfRole(key: string): Promise<string | undefined> {
  const { roles } = await graphql<{ roles: { id: string; key: string }[] }>("{ roles { id key } }");
  return roles.find((role) => role.key === key)?.id;
}

export async function typePassword(page: Page, member: Member, typed = password): Promise<void> {
  await page.getByLabel("User name").fill(member.userName);
  await page.getByLabel("Password").fill(typed);
  await page.getByRole("button", { name: "Sign in" }).click();
}

/** Expects the page that asks who is at the browser. A test's member has the user name as the friendly name. */
export async function expectQuestion(page: Page, appName: string, member: Member): Promise<void> {
  await expect(page.getByRole("heading", { name: `Continue to ${appName} as ${member.userName}?` })).toBeVisible();
}

/** Expects that nobody is signed in here, in this page's browser. */
export async function expectSignedOut(page: Page): Promise<void> {
  await page.goto(`${api}/console/`);
  await expect(page).toHaveURL(/console.sign-in/);
}

/**
 * Goes back through the tab's whole history, as the next person at the browser might, and lets each page load.
 * It talks to Chromium directly, since Playwright waits in vain for a page that comes from the back/forward cache.
 */
export async function goAllTheWayBack(page: Page): Promise<void> {
  const chromium = await page.context().newCDPSession(page);
  await chromium.send("Page.enable");
  let navigations = 0;
  chromium.on("Page.frameNavigated", () => navigations++);
  chromium.on("Page.navigatedWithinDocument", () => navigations++);
  const expectLoaded = async () => {
    const { result } = await chromium.send("Runtime.evaluate", { expression: "document.readyState" });
    expect(result.value).toBe("complete");
  };

  // Just after a page has gone into the cache, Chromium may refuse a command. So each is sent until it is taken.
  let earlierPages: { id: number }[] = [];
  await expect(async () => {
    const { entries, currentIndex } = await chromium.send("Page.getNavigationHistory");
    earlierPages = entries.slice(0, currentIndex).reverse();
  }).toPass();
  for (const { id } of earlierPages) {
    const before = navigations;
    await expect(() => chromium.send("Page.navigateToHistoryEntry", { entryId: id })).toPass();
    await expect.poll(() => navigations).toBeGreaterThan(before);
    await expect(expectLoaded).toPass();
  }
  await chromium.detach();
}

export interface App {
  id: string;
  secret: string;
}

/** Registers an app for the demo's club. The settings are further fields of AppInput. */
export async function register(name: string, redirectUri: string, base = api, settings: object = {}): Promise<App> {
  const { viewer } = await graphql<{ viewer: { clubId: string } }>("{ viewer { clubId } }", {}, base);
  const { createApp } = await graphql<{ createApp: { app: { id: string }; secret: string } }>(
    "mutation($input: AppInput!) { createApp(input: $input) { app { id } secret } }",
    { input: { name, redirectUris: [redirectUri], clubId: viewer.clubId, ...settings } },
    base,
  );
  return { id: createApp.app.id, secret: createApp.secret };
}

/** The manual's block of code in this language, with our values in place of its examples. */
export function fromManual(language: string, app: App, others: Record<string, string> = {}): string {
  let block = readFileSync("../docs/apps.md", "utf8").split("```" + language + "\n")[1].split("```")[0];
  const values = { "https://fls.example.org": api, CLIENT_ID: app.id, CLIENT_SECRET: app.secret, ...others };
  for (const [example, ours] of Object.entries(values)) {
    block = block.replaceAll(example, ours);
  }
  return block;
}

/** Makes a directory for a program's files. Under root, the programs run as other users, who must be able to write there. */
export function openDirectory(): string {
  const dir = mkdtempSync(join(tmpdir(), "flsusers-app-"));
  chmodSync(dir, 0o777);
  return dir;
}

/** Options of a child process that make it run as "nobody" if the tests run as root. */
export const unprivileged = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

export const minutes = "The winch gets a new cable.";

/** Writes the minutes to march.txt. The file is old, since browsers then show it from their cache unless they are told not to. */
export function writeMinutes(dir: string): void {
  const file = join(dir, "march.txt");
  const longAgo = new Date("2020-03-01");
  writeFileSync(file, minutes);
  utimesSync(file, longAgo, longAgo);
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
