// Apache's mod_auth_openidc guards two folders, with the lines that docs/apps.md gives for it.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Page, expect, test } from "@playwright/test";
import { type Member, expectQuestion, expectSignedOut, fromManual, goAllTheWayBack, idOfRole, memberWith, minutes } from "./apps";
import { openDirectory, register, start, typePassword, unprivileged, writeMinutes } from "./apps";
import { press, root, submit } from "./pages";
import { api, graphql, update } from "./service";

test.setTimeout(120_000);

interface Site {
  name: string;
  origin: string;
  /** What it has beyond the manual's lines. */
  extraLines: string;
}

const board: Site = { name: "Board", origin: "http://localhost:18485", extraLines: "" };
// Ports do not keep cookies apart, so the second site needs another name for its cookie.
const workshop: Site = { name: "Workshop", origin: "http://localhost:18486", extraLines: "OIDCResponseMode form_post\nOIDCCookie shop" };

const fileAt = (site: Site) => `${site.origin}/minutes/march.txt`;
const signOutLinkAt = (site: Site) => `${site.origin}/minutes/callback?logout=`;

let dir: string;
let roleId: string | undefined;
let stop = async () => {};
const appIds: string[] = [];

/** Registers the site as the manual says, and returns its part of Apache's configuration. */
async function addSite({ name, origin, extraLines }: Site): Promise<string> {
  const callback = `${origin}/minutes/callback`;
  const app = await register(name, callback, api, {
    roleId,
    confirmsAccount: true,
    signedOutUris: [`${api}/oidc/sign-out`],
    backchannelLogoutUri: `${callback}?logout=backchannel`,
  });
  appIds.push(app.id);
  const lines = fromManual("apache", app, { "https://files.example.org": origin, "/srv/minutes": dir, COOKIE_SECRET: crypto.randomUUID() });
  const { port } = new URL(origin);
  return `Listen 127.0.0.1:${port}\n<VirtualHost *:${port}>\n${lines}${extraLines}\n</VirtualHost>`;
}

test.beforeAll(async () => {
  dir = openDirectory();
  writeMinutes(dir);
  roleId = await idOfRole("FlightOperator");
  const modules = ["mpm_event", "authn_core", "authz_core", "authz_user", "alias", "autoindex", "headers", "auth_openidc"];
  const config = [
    ...modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`),
    `ServerName localhost\nDefaultRuntimeDir ${dir}\nPidFile ${dir}/pid\nErrorLog "|/bin/cat"`,
    await addSite(board),
    await addSite(workshop),
  ];
  writeFileSync(join(dir, "apache.conf"), config.join("\n"));
  // When it stops, Apache signals its whole process group, so it gets one of its own.
  const options = { ...unprivileged, detached: true };
  stop = await start("/usr/sbin/apache2", ["-d", dir, "-f", "apache.conf", "-DFOREGROUND"], board.origin, options);
});

test.afterAll(async () => {
  // Notices to a stopped Apache would fail, and later tests would see the console's warning.
  for (const id of appIds) await graphql(`mutation { updateApp(id: "${id}", input: { backchannelLogoutUri: null }) { __typename } }`);
  await stop();
  rmSync(dir, { recursive: true });
});

/** Signs a new holder of the role in at the site. */
async function enter(page: Page, site: Site): Promise<Member> {
  const member = await memberWith({ roleIds: [roleId] });
  await page.goto(fileAt(site));
  await typePassword(page, member);
  await expect(page.locator("body")).toHaveText(minutes);
  return member;
}

/** Asks Apache with the browser's cookies. It follows no redirect, so that it cannot sign in anew. */
async function statusAt(page: Page, site: Site): Promise<number> {
  const answer = await page.request.get(fileAt(site), { maxRedirects: 0, headers: { Accept: "text/html" } });
  return answer.status();
}

/** Only a logout notice can close the folder within this test, since Apache's own session lasts five minutes. */
async function expectClosedBy(page: Page, site: Site, cause: () => Promise<unknown>): Promise<void> {
  expect(await statusAt(page, site)).toBe(200);
  const began = Date.now();
  await cause();
  await expect.poll(() => statusAt(page, site), { timeout: 60_000, intervals: [100] }).toBe(302);
  test.info().annotations.push({ type: "closed after", description: `${Date.now() - began} ms` });
}

test("the folder closes when the member is disabled", async ({ page }) => {
  const member = await enter(page, board);
  await expectClosedBy(page, board, () => update(member.id, { accountState: 10 }));
  await page.goto(fileAt(board));
  await expect(page.getByLabel("Password")).toBeVisible();
});

test("the folder closes when the member loses the role", async ({ page }) => {
  const member = await enter(page, board);
  await expectClosedBy(page, board, () => update(member.id, { roleIds: [] }));
  await page.goto(fileAt(board));
  await expect(page.getByRole("link", { name: "Back to the app" })).toBeVisible();
});

test("the folder closes when the member signs out at the console, but not in another browser", async ({ page, browser }) => {
  const member = await enter(page, board);
  const atHome = await browser.newPage();
  await atHome.goto(fileAt(board));
  await typePassword(atHome, member);
  await expect(atHome.locator("body")).toHaveText(minutes);

  await page.goto(`${root}/`);
  await expectClosedBy(page, board, () => submit(page, "Sign out"));
  expect(await statusAt(atHome, board)).toBe(200);
  await atHome.close();
});

test("a second app takes its code by form_post, and its sign-out link closes the first app's folder", async ({ page }) => {
  const member = await enter(page, board);
  await page.goto(fileAt(workshop));
  await expectQuestion(page, workshop.name, member);
  const [callback] = await Promise.all([page.waitForRequest(`${workshop.origin}/minutes/callback`), press(page, "Continue")]);
  expect(callback.postData()).toContain("code=");
  await expect(page.locator("body")).toHaveText(minutes);

  await expectClosedBy(page, board, () => page.goto(signOutLinkAt(workshop)));
  expect(await statusAt(page, workshop)).toBe(302);
  await expectSignedOut(page);
});

test("after the sign-out link, each next person needs their own password, also after Back", async ({ page }) => {
  for (const site of [board, workshop]) {
    await enter(page, site);
    await page.goto(fileAt(site)); // Chromium caches a direct visit apart from one that came through the sign-in.
    await page.goto(signOutLinkAt(site));
    await goAllTheWayBack(page);
    await page.goto(fileAt(site));
    await expect(page.getByLabel("Password")).toBeVisible();
  }
  await page.goto(signOutLinkAt(workshop));
  await expect(page.getByLabel("Password"), "signing out twice does no harm").toBeVisible();
});

test("the sign-out link still signs out here after Apache's own session has run out", async ({ page }) => {
  await enter(page, board);
  await page.context().clearCookies({ domain: "localhost" });
  await page.goto(signOutLinkAt(board));
  await submit(page, "Sign out");
  await expectSignedOut(page);
});

test("a sign-in that Apache has forgotten starts anew, and leads to the list of files", async ({ page }) => {
  const member = await memberWith({ roleIds: [roleId] });
  await page.goto(fileAt(board));
  await page.context().clearCookies({ domain: "localhost" });
  await typePassword(page, member);
  await expectQuestion(page, board.name, member);
  await press(page, "Continue");
  await expect(page.getByRole("link", { name: "march.txt" })).toBeVisible();
});

test("many unfinished sign-ins do not close the folder", async ({ page }) => {
  for (let i = 0; i < 8; i++) await page.goto(fileAt(board));
  await enter(page, board);
});

test("a refused member's way back to the app ends in no error", async ({ page }) => {
  await page.goto(fileAt(board));
  await typePassword(page, await memberWith({}));
  const back = await page.getByRole("link", { name: "Back to the app" }).getAttribute("href");
  await page.goto(back!);
  await expect(page.getByRole("heading", { name: "Your account has no access to Board" })).toBeVisible();
});
