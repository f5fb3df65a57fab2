// openid-client signs members in, as a program on a server and as a phone app.

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { type Page, expect, test } from "@playwright/test";
import * as client from "openid-client";
import { expectQuestion, memberWith, openDirectory, register, start, typePassword } from "./apps";
import { press } from "./pages";
import { api } from "./service";

test.setTimeout(180_000);

const execute = [client.allowInsecureRequests, client.enableNonRepudiationChecks];

let dir: string;
let stop = async () => {};

test.beforeAll(() => {
  dir = openDirectory();
});

test.afterAll(async () => {
  await stop();
  rmSync(dir, { recursive: true });
});

/** Makes a request with PKCE, and the checks that its answer must pass. */
async function newRequest(config: client.Configuration, redirectUri: string, scope = "openid email") {
  const checks = {
    pkceCodeVerifier: client.randomPKCECodeVerifier(),
    expectedNonce: client.randomNonce(),
    expectedState: client.randomState(),
    maxAge: 300,
  };
  const request = client.buildAuthorizationUrl(config, {
    redirect_uri: redirectUri,
    scope,
    nonce: checks.expectedNonce,
    state: checks.expectedState,
    max_age: String(checks.maxAge),
    code_challenge: await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
    code_challenge_method: "S256",
  });
  return { request, checks };
}

test("openid-client accepts us behind a path prefix, also after the key was replaced", async ({ page }) => {
  const issuer = "http://127.0.0.1:18478/fls";
  const env = { ...process.env, DATABASE_URL: "", FLSUSERS_DATA_DIR: dir };
  const flags = ["serve", "--demo", "--listen", "18478", "--public-url", issuer, "--drain", "0s"];
  stop = await start("../flsusers", flags, `${issuer}/readyz`, { env });
  const redirectUri = `${issuer}/healthz`; // Any page will do.
  const [app, member] = [await register("Wiki", redirectUri, issuer), await memberWith({}, issuer)];
  const config = await client.discovery(new URL(issuer), app.id, app.secret, undefined, { execute });

  const { request, checks } = await newRequest(config, redirectUri);
  await page.goto(request.href);
  await typePassword(page, member);
  await page.waitForURL(/healthz\?code=/);
  const first = await client.authorizationCodeGrant(config, new URL(page.url()), checks);
  expect(first.claims()).toMatchObject({ sub: member.id, preferred_username: member.userName, amr: ["pwd"] });

  execFileSync("../flsusers", ["admin", "replace-key"], { env });
  const second = await client.refreshTokenGrant(config, first.refresh_token ?? "");
  expect(second.id_token?.split(".")[0]).not.toBe(first.id_token?.split(".")[0]);
  expect(await client.fetchUserInfo(config, second.access_token, member.id)).toMatchObject({ email_verified: false });
  await client.tokenRevocation(config, second.refresh_token ?? "");
  await expect(client.fetchUserInfo(config, second.access_token, member.id)).rejects.toMatchObject({ status: 401 });
});

const logbook = "org.example.logbook:/signed-in";

/** Takes the step, and returns the address that the browser then hands to the phone's system. */
async function handedOverAfter(page: Page, step: () => Promise<void>): Promise<URL> {
  const [navigation] = await Promise.all([page.waitForRequest((request) => request.url().startsWith(logbook)), step()]);
  await expect(page.getByRole("link", { name: "Open the app" })).toHaveAttribute("href", navigation.url());
  return new URL(navigation.url());
}

test("a phone app signs in with a private-use scheme and PKCE, and the member must confirm the second time", async ({ context }) => {
  const [app, member] = [await register("Logbook", logbook, api, { isPublic: true }), await memberWith()];
  const config = await client.discovery(new URL(api), app.id, undefined, client.None(), { execute });
  const withPassword = (page: Page) => typePassword(page, member);
  const withConfirmation = async (page: Page) => {
    await expectQuestion(page, "Logbook", member);
    await press(page, "Continue");
  };

  for (const step of [withPassword, withConfirmation]) {
    const { request, checks } = await newRequest(config, logbook, "openid offline_access");
    const page = await context.newPage(); // A phone app opens a new tab each time.
    await page.goto(request.href);
    const answer = await handedOverAfter(page, () => step(page));
    const tokens = await client.authorizationCodeGrant(config, answer, checks);
    const refreshed = await client.refreshTokenGrant(config, tokens.refresh_token ?? "");
    expect(refreshed.claims()).toMatchObject({ sub: member.id, aud: app.id });
  }
});
