// Gitea signs members in, with the lines that docs/apps.md gives for it.

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { type Page, expect, test } from "@playwright/test";
import { type Member, expectQuestion, fromManual, goAllTheWayBack, idOfRole, memberWith } from "./apps";
import { openDirectory, register, start, typePassword, unprivileged } from "./apps";
import { press } from "./pages";
import { api, update } from "./service";

test.setTimeout(180_000);

const gitea = "http://localhost:18476";
const signInLink = `${gitea}/user/oauth2/fls`;

// These lines keep it to loopback, and to its directory.
const installed = `[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = 18476
ROOT_URL = ${gitea}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
[security]
INSTALL_LOCK = true
[cron.update_checker]
ENABLED = false
`;

let dir: string;
let stop = async () => {};

test.beforeAll(async () => {
  test.setTimeout(180_000);
  dir = openDirectory();
  const app = await register("Gitea", `${signInLink}/callback`, api, { confirmsAccount: true });
  const options = { cwd: dir, env: { PATH: process.env.PATH, HOME: dir, GITEA_WORK_DIR: dir }, ...unprivileged };
  const install = "mkdir -p custom/conf && cat > custom/conf/app.ini && gitea migrate";
  execFileSync("sh", ["-c", install], { ...options, input: installed + fromManual("ini", app) });
  execFileSync("sh", ["-c", fromManual("sh", app)], options);
  stop = await start("gitea", ["web"], gitea, options);
});

test.afterAll(async () => {
  await stop();
  rmSync(dir, { recursive: true });
});

/** Opens the start page once the browser is at Gitea, which may first lead to an address that was asked for before the sign-in. */
async function expectDashboardOf(page: Page, member: Member): Promise<void> {
  await page.waitForURL(`${gitea}/**`);
  await page.goto(gitea);
  await expect(page).toHaveTitle(new RegExp(`${member.userName} - Dashboard`));
}

async function signOutAtGitea(page: Page): Promise<void> {
  await page.getByLabel("Profile and Settings").click();
  await page.getByText("Sign Out").click();
  await expect(page.getByRole("link", { name: "Sign In" })).toBeVisible();
}

async function expectNobodyAtGitea(page: Page): Promise<void> {
  await page.goto(gitea);
  await expect(page.getByRole("link", { name: "Sign In" })).toBeVisible();
}

test("Gitea's sign-out leaves the session here, so each next person is asked, also after Back", async ({ page }) => {
  const [chief, pilot] = [await memberWith({ roleIds: [await idOfRole("ClubAdministrator")] }), await memberWith()];
  await page.goto(signInLink);
  for (const [member, statusOfAdminPage] of [[chief, 200], [pilot, 403]] as const) {
    await typePassword(page, member);
    await expectDashboardOf(page, member);
    expect((await page.request.get(`${gitea}/-/admin`)).status(), "administrators come from groups").toBe(statusOfAdminPage);
    await signOutAtGitea(page);
    await goAllTheWayBack(page);
    await expectNobodyAtGitea(page);

    await page.goto(signInLink);
    await expectQuestion(page, "Gitea", member);
    await press(page, "Not you? Sign out");
  }
  await expect(page.getByLabel("Password")).toBeVisible();
});

test("an account goes by sub, and a disabled member keeps Gitea's session but gets no new one", async ({ page }) => {
  const pilot = await memberWith();
  await page.goto(signInLink);
  await typePassword(page, pilot);
  await expectDashboardOf(page, pilot);

  const renamed = { ...pilot, userName: `${pilot.userName} renamed` };
  await update(pilot.id, { userName: renamed.userName });
  await page.context().clearCookies();
  await page.goto(signInLink);
  await typePassword(page, renamed);
  await expectDashboardOf(page, pilot);

  await update(pilot.id, { accountState: 10 });
  await expectDashboardOf(page, pilot);
  await signOutAtGitea(page);
  await page.goto(signInLink);
  await typePassword(page, renamed);
  await expect(page.getByRole("alert")).toContainText("disabled");
});
