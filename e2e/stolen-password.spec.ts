// A thief uses a system administrator's password. A second one starts from the alert, and leaves the thief no way back in.

import { type Page, expect, test } from "@playwright/test";
import { register, start } from "./apps";
import { codeOf, expectFitsAPhone, follow, goBack, signIn, submit } from "./pages";
import { graphql } from "./service";

// A service of its own, so that no earlier alert has begun the pause between two mails.
const base = "http://127.0.0.1:18490";
const root = `${base}/console`;
const [victim, pilot, chief] = [2, 3, 4].map((number) => `de000000-0000-4000-8000-00000000000${number}`);
const systemAdministrator = "56352545-2454-3453-2343-c74244653451";
const thiefsPassword = "a password of the thief";

let stop: () => Promise<void>;
test.beforeAll(async () => {
  const flags = ["serve", "--demo", "--listen", new URL(base).host, "--drain", "0s", "--log-level", "warn"];
  stop = await start("../flsusers", flags, `${base}/console/mailbox`, { env: { ...process.env, DATABASE_URL: "" } });
  await expect.poll(async () => (await fetch(`${base}/readyz`)).status, { timeout: 60_000 }).toBe(200);
});
test.afterAll(() => stop());

/** Runs one field as "result", and returns nothing if the token does not work. */
async function ask(token: string, operation: "query" | "mutation", field: string) {
  const headers = { "Content-Type": "application/json", Authorization: `Bearer ${token}` };
  const body = JSON.stringify({ query: `${operation} { result: ${field} }` });
  const answer = await fetch(`${base}/graphql`, { method: "POST", headers, body });
  return (await answer.json()).data?.result;
}

const tokenFor = async (userName: string, password: string) =>
  (await ask("", "mutation", `signIn(userName: "${userName}", password: "${password}") { token }`)).token;

async function makeToken(token: string, password: string): Promise<string> {
  return (await ask(token, "mutation", `createApiToken(name: "backup", password: "${password}") { token }`)).token;
}

async function mailsTo(address: string): Promise<string[]> {
  return (await (await fetch(`${root}/mailbox`)).text()).split("<article").filter((mail) => mail.includes(`To: ${address}<`));
}

const deed = (page: Page, text: string | RegExp) =>
  page.getByRole("region", { name: "not yet undone" }).getByRole("listitem").filter({ hasText: text });

async function takeBack(page: Page, text: string | RegExp, button: string): Promise<void> {
  await Promise.all([page.waitForEvent("load"), deed(page, text).getByRole("button", { name: button }).click()]);
  if (button === "Delete") await submit(page, "Delete");
  await expect(deed(page, text)).toHaveCount(0);
}

test("a stolen password is found out, and all that was done with it is taken back", async ({ browser, page }) => {
  test.setTimeout(180_000);
  const wiki = await register("Wiki", "https://wiki.example.org/back", base);
  const promote = `mutation($id: UUID!, $name: String) {
    updateUser(id: $id, input: { friendlyName: $name, locale: "en", roleIds: ["${systemAdministrator}"] }) { __typename } }`;
  await graphql(promote, { id: victim, name: "Victim" }, base);
  await graphql(promote, { id: chief, name: "The Chief" }, base);

  // The thief, in the console.
  const thief = await (await browser.newContext()).newPage();
  await signIn(thief, "clubadmin", "demo-password", root);
  expect(await (await thief.request.get(`${root}/users.csv`)).text()).toContain("pilot@example.org");
  await thief.goto(`${root}/apps/${wiki.id}`);
  await thief.getByLabel("Addresses after signing in").fill("https://thief.example.net/catch");
  await submit(thief, "Save");
  await thief.goto(`${root}/users/${victim}`);
  await thief.getByLabel("Name", { exact: true }).fill("The Chief");
  await submit(thief, "Save");

  // The thief, through the API: a token, another address, and a planted administrator who goes on from there.
  const session = await tokenFor("clubadmin", "demo-password");
  const apiToken = await makeToken(session, "demo-password");
  const { user: planted } = await ask(session, "mutation", `createUser(input: { userName: "backup-job", friendlyName: "The Chief",
    notificationEmail: "thief@example.net", emailConfirmed: true, roleIds: ["${systemAdministrator}"] }) { user { id } }`);
  await ask(session, "mutation", `setPassword(id: "${planted.id}", newPassword: "${thiefsPassword}") { __typename }`);
  await ask(session, "mutation", `updateUser(id: "${victim}", input: { notificationEmail: "thief@example.net" }) { __typename }`);
  const plantedSession = await tokenFor("backup-job", thiefsPassword);
  const plantedToken = await makeToken(plantedSession, thiefsPassword);
  await ask(plantedSession, "mutation", `createWebhook(url: "${base}/thief") { __typename }`);
  await ask(plantedSession, "mutation", `updateUser(id: "${pilot}", input: { addRoleIds: ["${systemAdministrator}"] }) { __typename }`);
  const { link } = await ask(plantedSession, "mutation", `createPasswordLink(id: "${pilot}") { link }`);
  const code = new URL(link).searchParams.get("code");
  await ask("", "mutation", `resetPassword(id: "${pilot}", code: "${code}", newPassword: "${thiefsPassword}") { __typename }`);
  const pilotSession = await tokenFor("pilot", thiefsPassword);
  const { secret } = await ask(pilotSession, "mutation", `beginSecondFactor(password: "${thiefsPassword}") { secret }`);
  await ask(pilotSession, "mutation", `confirmSecondFactor(code: "${codeOf(secret, 0)}") { __typename }`);
  const tokens = [session, apiToken, plantedSession, plantedToken, pilotSession];
  for (const token of tokens) expect(await ask(token, "query", "viewer { id }")).toBeTruthy();

  // The chief gets one mail, and follows its link.
  await expect.poll(() => mailsTo("otheradmin@example.org")).toHaveLength(1);
  await page.goto(`${root}/mailbox`);
  const mail = page.getByRole("article").filter({ hasText: "To: otheradmin@example.org" });
  await expect(mail).toContainText("App “Wiki” changed (by clubadmin)");
  await mail.getByRole("link", { name: "Open the link" }).click();
  await page.getByLabel("User name").fill("otheradmin");
  await page.getByLabel("Password").fill("demo-password");
  await submit(page, "Sign in");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Misuse of the account “clubadmin”");
  await expect(page.getByRole("main")).toContainText("Its email goes back from “thief@example.net” to “clubadmin@example.org”.");
  await page.screenshot({ path: "test-results/misuse.png", fullPage: true });
  await page.setViewportSize({ width: 360, height: 720 });
  await expectFitsAPhone(page, "misuse");
  await page.setViewportSize({ width: 1280, height: 720 });

  await page.getByLabel("Your own password").first().fill("demo-password");
  await submit(page, "Take the account back");
  await expect(page.getByRole("status")).toContainText("The account is taken back.");
  await goBack(page);
  await expect(page.getByRole("main")).toContainText("You have taken it back");
  await expect(deed(page, "List of members downloaded")).toContainText("A download cannot be taken back.");
  await expect(deed(page, "App “Wiki” changed")).toContainText("https://wiki.example.org/back → https://thief.example.net/catch");
  await takeBack(page, "App “Wiki” changed", "Undo");
  await takeBack(page, "Victim → The Chief", "Undo");
  await takeBack(page, "Created", "Delete");

  // The planted account has opened a third one. One press takes both back.
  const others = page.getByRole("region", { name: "Other accounts" });
  await expect(others.getByRole("listitem")).toHaveText([/pilot.*Not taken back/s, /backup-job.*Deleted.*Not taken back/s]);
  await page.screenshot({ path: "test-results/misuse-later.png", fullPage: true });
  await others.getByLabel("Your own password").fill("demo-password");
  await submit(page, "Take back 2 accounts");
  await expect(others).not.toContainText("Not taken back");

  const check = (userName: string) =>
    others.getByRole("listitem").filter({ hasText: userName }).getByRole("link", { name: "Check this account" }).click();
  await check("backup-job");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Misuse of the account “backup-job”");
  await takeBack(page, "Webhook to", "Delete");
  await takeBack(page, "System Administrator", "Undo");
  await follow(page, "Back to the account with which you began");
  await check("pilot");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Misuse of the account “pilot”");
  await expect(page.getByRole("region", { name: "not yet undone" })).toContainText("Nothing.");

  // No way back in.
  for (const token of tokens) expect(await ask(token, "query", "viewer { id }")).toBeFalsy();
  await thief.goto(`${root}/users`);
  await expect(thief).toHaveURL(/sign-in/);
  for (const [userName, password] of [["clubadmin", "demo-password"], ["backup-job", thiefsPassword], ["pilot", thiefsPassword]]) {
    const { userErrors } = await ask("", "mutation", `signIn(userName: "${userName}", password: "${password}") { userErrors { reason } }`);
    expect(userErrors, userName).toEqual([{ reason: "WRONG_NAME_OR_PASSWORD" }]);
  }
  for (const name of ["thief@example.net", "backup-job", "clubadmin"]) {
    await ask("", "mutation", `requestPasswordReset(nameOrEmail: "${name}") { __typename }`);
  }
  await expect.poll(async () => (await mailsTo("clubadmin@example.org")).join()).toContain("choose-password");
  expect((await mailsTo("thief@example.net")).join()).not.toContain("code=");
  const left = await graphql(`{ webhooks { id } apps { name redirectUris }
    users(filter: { roleId: "${systemAdministrator}" }) { nodes { userName friendlyName } } }`, {}, base);
  expect(left).toMatchObject({
    webhooks: [],
    apps: [{ name: "Example app" }, { name: "Wiki", redirectUris: ["https://wiki.example.org/back"] }],
    users: { nodes: [{ userName: "admin" }, { userName: "clubadmin", friendlyName: "Victim" }, { userName: "otheradmin" }] },
  });

  // The traces outlast the recovery, and no entry reads as the chief's.
  await follow(page, "Activity");
  await page.getByLabel("Person").fill("clubadmin");
  await submit(page, "Filter");
  const entries = page.locator("#results li");
  await expect(entries.filter({ hasText: "Signed in" })).toHaveCount(2);
  await expect(entries.filter({ hasText: "API token “backup” created" })).toHaveCount(1);
  const byTheThief = entries.filter({ hasText: "App “Wiki” changed" }).getByRole("link", { name: "clubadmin" });
  await expect(byTheThief).toHaveAttribute("href", `/console/users/${victim}`);
  await page.screenshot({ path: "test-results/activity.png", fullPage: true });
  await follow(page, "Status");
  await page.screenshot({ path: "test-results/status.png", fullPage: true });
});

test("a day in the filter is the reader's own day", async ({ browser }) => {
  // At any moment, one of these two zones has another date than UTC.
  for (const timezoneId of ["Pacific/Kiritimati", "Pacific/Pago_Pago"]) {
    const page = await (await browser.newContext({ timezoneId })).newPage();
    const today = () => new Date().toLocaleDateString("sv", { timeZone: timezoneId });
    const first = today();
    await signIn(page, "admin", "demo-password", root);
    await page.goto(`${root}/activity`);
    await page.getByLabel("From").fill(first);
    await page.getByLabel("To", { exact: true }).fill(today());
    await submit(page, "Filter");
    await expect(page.locator("#results li").first()).toContainText("Signed in");
  }
});
