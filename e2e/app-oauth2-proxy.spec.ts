// oauth2-proxy guards a folder behind nginx, with the lines that docs/apps.md gives for both.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Page, expect, test } from "@playwright/test";
import { type Member, expectQuestion, expectSignedOut, fromManual, goAllTheWayBack, idOfRole, memberWith, minutes } from "./apps";
import { openDirectory, register, start, typePassword, writeMinutes } from "./apps";
import { press, submit } from "./pages";
import { api } from "./service";

test.setTimeout(120_000);

const site = "http://localhost:18477";
const proxyAddress = "127.0.0.1:18487";
const file = `${site}/march.txt`;
const signOutLink = `${site}/oauth2/sign_out`;

let dir: string;
let stopProxy = async () => {};
let stopNginx = async () => {};

/** Puts the manual's lines into what a distribution's nginx.conf would have, with all files in our directory. */
function nginxConfig(lines: string): string {
  const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${dir}/${kind};`);
  const server = `server { listen 127.0.0.1:${new URL(site).port};\n${lines}}`;
  return `daemon off; pid ${dir}/pid; events {} http { access_log off; ${paths.join(" ")} ${server} }`;
}

test.beforeAll(async () => {
  dir = openDirectory();
  writeMinutes(dir);
  const app = await register("Minutes", `${site}/oauth2/callback`, api, { confirmsAccount: true });
  const ours = {
    "https://files.example.org": site,
    "fls.example.org": new URL(api).host,
    "127.0.0.1:4180": proxyAddress,
    "/srv/minutes": dir,
    COOKIE_SECRET: "0123456789abcdef".repeat(2),
  };
  writeFileSync(join(dir, "proxy.toml"), fromManual("toml", app, ours));
  writeFileSync(join(dir, "nginx.conf"), nginxConfig(fromManual("nginx", app, ours)));
  const flags = ["--config", join(dir, "proxy.toml"), "--http-address", proxyAddress];
  stopProxy = await start("oauth2-proxy", flags, `http://${proxyAddress}/ping`);
  stopNginx = await start("/usr/sbin/nginx", ["-c", join(dir, "nginx.conf"), "-e", "stderr"], `${site}/ping`);
});

test.afterAll(async () => {
  await stopNginx();
  await stopProxy();
  rmSync(dir, { recursive: true });
});

const newOperator = async () => memberWith({ roleIds: [await idOfRole("FlightOperator")] });

/** Types the password on the sign-in page, and expects the file to open for this very member. */
async function signInAs(page: Page, member: Member): Promise<void> {
  await typePassword(page, member);
  await expect(page.locator("body")).toHaveText(minutes);
  const known = await page.request.get(`${site}/oauth2/userinfo`);
  expect(await known.json()).toMatchObject({ user: member.id });
}

test("a member without the role is refused", async ({ page }) => {
  await page.goto(file);
  await typePassword(page, await memberWith());
  await expect(page.locator("body")).toContainText("Forbidden");
});

test("after the sign-out link, each next person needs their own password, also after Back", async ({ page }) => {
  await page.goto(file);
  for (const member of [await newOperator(), await newOperator()]) {
    await signInAs(page, member);
    await page.goto(signOutLink);
    await goAllTheWayBack(page);
    await page.goto(file);
    await expect(page.getByLabel("Password")).toBeVisible();
  }
  await page.goto(signOutLink);
  await expect(page.getByLabel("Password"), "signing out twice does no harm").toBeVisible();
});

test("after the proxy's cookie has run out, the next person is asked", async ({ page }) => {
  const [first, second] = [await newOperator(), await newOperator()];
  await page.goto(file);
  await signInAs(page, first);
  await page.context().clearCookies({ domain: "localhost" });
  await page.goto(file);
  await expectQuestion(page, "Minutes", first);
  await press(page, "Not you? Sign out");
  await signInAs(page, second);
});

test("the sign-out link still signs out here after the proxy's cookie has run out", async ({ page }) => {
  await page.goto(file);
  await signInAs(page, await newOperator());
  await page.context().clearCookies({ domain: "localhost" });
  await page.goto(signOutLink);
  await submit(page, "Sign out");
  await expectSignedOut(page);
});
