// Real programs sign in here, with the lines that docs/apps.md gives for them.

import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Browser, type Page, expect, test } from "@playwright/test";
import * as client from "openid-client";
import { type Member, fromManual, memberWith, register, start, typePassword } from "./apps";
import { graphql, update } from "./service";

test.setTimeout(180_000);

let dir: string;
let stop = async () => {};

test.beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), "flsusers-app-"));
  chmodSync(dir, 0o777); // Under root, Gitea and PostgreSQL run as other users.
});

test.afterEach(async () => {
  await stop();
  rmSync(dir, { recursive: true });
});

async function signInAt(browser: Browser, address: string, member: Member): Promise<Page> {
  const page = await browser.newPage();
  await page.goto(address);
  await typePassword(page, member);
  return page;
}

async function roleWithKey(key: string): Promise<string | undefined> {
  return (await graphql<{ roles: { id: string; key: string }[] }>("{ roles { id key } }")).roles.find((role) => role.key === key)?.id;
}

test("Gitea makes accounts, takes its administrators from groups, and refuses a disabled member", async ({ browser }) => {
  const gitea = "http://localhost:18476";
  const app = await register("Gitea", `${gitea}/user/oauth2/fls/callback`);
  // These keep it to loopback, and to this directory.
  const installed = `[server]\nHTTP_ADDR = 127.0.0.1\nHTTP_PORT = 18476\nROOT_URL = ${gitea}/\nDISABLE_SSH = true\nOFFLINE_MODE = true
[database]\nDB_TYPE = sqlite3\n[security]\nINSTALL_LOCK = true\n[cron.update_checker]\nENABLED = false\n`;
  const options = { cwd: dir, env: { PATH: process.env.PATH, HOME: dir, GITEA_WORK_DIR: dir }, ...(process.getuid?.() === 0 && { uid: 65534, gid: 65534 }) };
  execFileSync("sh", ["-c", "mkdir -p custom/conf && cat > custom/conf/app.ini && gitea migrate"], { ...options, input: installed + fromManual("ini", app) });
  execFileSync("sh", ["-c", fromManual("sh", app)], options);
  stop = await start("gitea", ["web"], gitea, options);

  const [chief, pilot] = [await memberWith({ roleIds: [await roleWithKey("ClubAdministrator")] }), await memberWith()];
  for (const [member, status] of [[chief, 200], [pilot, 403]] as const) {
    const page = await signInAt(browser, `${gitea}/user/oauth2/fls`, member);
    await expect(page).toHaveTitle(new RegExp(`${member.userName} - Dashboard`));
    expect((await page.goto(`${gitea}/-/admin`))?.status()).toBe(status);
    await page.close();
  }

  await update(pilot.id, { userName: "renamed for Gitea" });
  const page = await signInAt(browser, `${gitea}/user/oauth2/fls`, { ...pilot, userName: "renamed for Gitea" });
  await expect(page, "the account goes by sub").toHaveTitle(new RegExp(`${pilot.userName} - Dashboard`));
  await update(pilot.id, { accountState: 10 });
  await page.reload();
  await expect(page, "Gitea keeps its own session").toHaveTitle(/Dashboard/);
  await page.context().clearCookies({ domain: "localhost" });
  await page.goto(`${gitea}/user/oauth2/fls`);
  await typePassword(page, { ...pilot, userName: "renamed for Gitea" });
  await expect(page.getByRole("alert")).toContainText("disabled");
  await page.close();
});

test("oauth2-proxy opens a folder only for the holders of one role", async ({ browser }) => {
  const files = "http://localhost:18477";
  const app = await register("Minutes", `${files}/oauth2/callback`);
  const ours = { "https://files.example.org": files, "/srv/minutes": dir, COOKIE_SECRET: "0123456789abcdef".repeat(2) };
  writeFileSync(join(dir, "proxy.toml"), fromManual("toml", app, ours));
  writeFileSync(join(dir, "march.txt"), "The winch gets a new cable.");
  stop = await start("oauth2-proxy", ["--config", join(dir, "proxy.toml"), "--http-address", "127.0.0.1:18477"], `${files}/ping`);

  for (const [roleIds, text] of [[[await roleWithKey("FlightOperator")], "a new cable"], [[], "Forbidden"]] as const) {
    const page = await signInAt(browser, `${files}/march.txt`, await memberWith({ roleIds }));
    await expect(page.locator("body")).toContainText(text);
    await page.close();
  }
});

test("openid-client accepts us behind a path prefix, also after the key was replaced", async ({ browser }) => {
  const issuer = "http://127.0.0.1:18478/fls";
  const env = { ...process.env, DATABASE_URL: "", FLSUSERS_DATA_DIR: dir };
  stop = await start("../flsusers", ["serve", "--demo", "--listen", "18478", "--public-url", issuer, "--drain", "0s"], `${issuer}/readyz`, { env });
  const redirect_uri = `${issuer}/healthz`; // Any page will do.
  const [app, member] = [await register("Wiki", redirect_uri, issuer), await memberWith({}, issuer)];
  const execute = [client.allowInsecureRequests, client.enableNonRepudiationChecks];
  const config = await client.discovery(new URL(issuer), app.id, app.secret, undefined, { execute });

  const checks = { pkceCodeVerifier: client.randomPKCECodeVerifier(), expectedNonce: client.randomNonce(), expectedState: client.randomState(), maxAge: 300 };
  const request = client.buildAuthorizationUrl(config, {
    redirect_uri, scope: "openid email", nonce: checks.expectedNonce, state: checks.expectedState, max_age: "300",
    code_challenge: await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier), code_challenge_method: "S256",
  });
  const page = await signInAt(browser, request.href, member);
  await page.waitForURL(/healthz\?code=/);
  const first = await client.authorizationCodeGrant(config, new URL(page.url()), checks);
  expect(first.claims()).toMatchObject({ sub: member.id, preferred_username: member.userName, amr: ["pwd"] });

  execFileSync("../flsusers", ["admin", "replace-key"], { env });
  const second = await client.refreshTokenGrant(config, first.refresh_token ?? "");
  expect(second.id_token?.split(".")[0]).not.toBe(first.id_token?.split(".")[0]);
  expect(await client.fetchUserInfo(config, second.access_token, member.id)).toMatchObject({ email_verified: false });
  await client.tokenRevocation(config, second.refresh_token ?? "");
  await expect(client.fetchUserInfo(config, second.access_token, member.id)).rejects.toMatchObject({ status: 401 });
  await page.close();
});
