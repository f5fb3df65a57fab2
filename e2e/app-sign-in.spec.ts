// The sign-in page finds its way back to the app, whatever comes in between.

import { type Page, expect, test } from "@playwright/test";
import { type App, memberWith, password, register, start, typePassword } from "./apps";
import { codeOf, expectFitsAPhone, follow, linksMailedTo, press, reload, root, signIn, submit } from "./pages";
import { api, update } from "./service";

test.use({ viewport: { width: 375, height: 740 } });
test.setTimeout(120_000);

// Another site than the service's, as an app's is. Any page there will do.
const back = `http://localhost:${new URL(api).port}/healthz`;

function requestOf(app: App, others: Record<string, string> = {}, base = api): string {
  return `${base}/oidc/authorize?${new URLSearchParams({ client_id: app.id, redirect_uri: back, response_type: "code", scope: "openid", state: "s", ...others })}`;
}

const expectBack = (page: Page, state = "s") => expect(page).toHaveURL(new RegExp(`^${back}\\?code=\\w+&iss=.*&state=${state}$`));

test("after a wrong password, a reload and a double click, and in two tabs", async ({ page, context }) => {
  const [app, member] = [await register("<b>Wiki</b>", back), await memberWith()];
  const second = await context.newPage();
  await page.goto(requestOf(app));
  await second.goto(requestOf(app, { state: "second", ui_locales: "tlh fr-CH", login_hint: member.userName }));
  await expect(second.locator("html")).toHaveAttribute("lang", "fr");
  await expectFitsAPhone(second, "app-sign-in");

  await typePassword(page, member, "a slip of the finger");
  await expect(page.getByRole("alert")).toBeVisible();
  await reload(page);
  await expect(page.getByRole("main")).toContainText("Afterwards you go on to <b>Wiki</b>.");
  await page.getByLabel("User name").fill(member.userName);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in" }).dblclick();
  await expectBack(page);
  await second.locator("[name=password]").fill(password);
  await second.keyboard.press("Enter");
  await expectBack(second, "second");

  await page.goto(requestOf(app, { prompt: "login" }));
  await typePassword(page, member);
  await expectBack(page);
  await page.goto(`${root}/users/${member.id}/security`);
  await expect(page.getByRole("main")).toContainText("Signed in at <b>Wiki</b>");
  await expectFitsAPhone(page, "app-security");
});

test("after a lost password", async ({ page, context }) => {
  const [app, member] = [await register("Wiki", back), await memberWith()];
  await page.goto(requestOf(app));
  await follow(page, "Lost your password?");
  await page.getByLabel("User name or email").fill(member.userName);
  await submit(page, "Send the link");
  const fromTheMail = await context.newPage();
  await fromTheMail.goto((await linksMailedTo(`${member.userName}@example.org`))[0]);
  await fromTheMail.getByLabel("New password").fill("a long glide home");
  await fromTheMail.getByLabel("The same again").fill("a long glide home");
  await submit(fromTheMail, "Set the password");
  await typePassword(fromTheMail, member, "a long glide home");
  await expectBack(fromTheMail);
});

test("after setting up a required second factor, and after its code", async ({ page, context }) => {
  const strict = "http://127.0.0.1:18479";
  const flags = ["serve", "--demo", "--listen", "18479", "--drain", "0s", "--require-second-factor", "administrators"];
  const stop = await start("../flsusers", flags, `${strict}/readyz`, { env: { ...process.env, DATABASE_URL: "" } });
  try {
    const app = { id: "a9900000-0000-4000-8000-000000000001", secret: "" };
    const request = requestOf(app, { redirect_uri: "http://localhost:18479/", code_challenge: "x".repeat(43), code_challenge_method: "S256" }, strict);
    await context.route("http://localhost:18479/**", (route) => route.fulfill({ body: "the app" }));
    await page.goto(request);
    await typePassword(page, { id: "", userName: "clubadmin" }, "demo-password");
    await expect(page.getByRole("main")).toContainText("Your account needs a second factor");
    await expect(page.getByRole("link", { name: "Cancel" })).toHaveCount(0);
    await expectFitsAPhone(page, "factor-required");
    await page.getByLabel("Present password").fill("demo-password");
    await press(page, "Continue");
    const key = await page.locator("#key").innerText();
    await page.getByLabel("Code from the app").fill(codeOf(key, 0));
    await press(page, "Turn it on");
    await press(page, "I have saved them");
    await expect(page).toHaveURL(/^http:..localhost.*code=/);

    const second = await context.newPage();
    for (const tab of [second, page]) {
      await tab.goto(`${request}&prompt=login`);
      await typePassword(tab, { id: "", userName: "clubadmin" }, "demo-password");
      await expect(tab.getByLabel("Code from the app")).toBeVisible();
    }
    await page.getByLabel("Code from the app").fill(codeOf(key, 1));
    await expect(page.getByRole("main")).toContainText("Example app");
    await press(page, "Sign in");
    await expect(page).toHaveURL(/^http:..localhost.*code=/);
    await second.getByLabel("Code from the app").fill(codeOf(key, 1));
    await press(second, "Sign in");
    await expect(second).toHaveURL(/^http:..localhost.*code=/);

    await page.goto(`${strict}/console/`);
    await follow(page, "Security");
    await follow(page, "Make new recovery codes");
    await page.getByLabel("Present password").fill("demo-password");
    await press(page, "Make new recovery codes");
    await expect(page.getByRole("main")).toContainText("10 recovery codes are left.");
    await expectFitsAPhone(page, "codes-renewed");
  } finally {
    await stop();
  }
});

async function changePassword(page: Page, repeated = "a long glide home"): Promise<void> {
  await page.getByLabel("Present password").fill(password);
  await page.getByLabel("New password").fill("a long glide home");
  await page.getByLabel("The same again").fill(repeated);
  await submit(page, "Change the password");
}

test("after a forced password change, each tab to its own app", async ({ page, context }) => {
  const [wiki, forum, member] = [await register("Wiki", back), await register("Forum", back), await memberWith()];
  await update(member.id, { forcePasswordChangeNextLogon: true });
  await page.goto(requestOf(wiki));
  await typePassword(page, member);
  await expect(page.getByLabel("Present password")).toBeVisible();
  const second = await context.newPage();
  await second.goto(requestOf(forum, { state: "forum", ui_locales: "fr" }));
  await expect(second.locator("html")).toHaveAttribute("lang", "fr");
  await expectFitsAPhone(second, "app-forced-password");

  await changePassword(page, "a slip of the finger");
  await reload(page);
  await expect(page.getByRole("main")).toContainText("Afterwards you go on to Wiki.");
  await changePassword(page);
  await expectBack(page);
  await reload(second);
  await expectBack(second, "forum");
});

test("a request that was given up does not take over a later password change", async ({ page }) => {
  const [app, member] = [await register("Wiki", back), await memberWith()];
  await page.goto(requestOf(app));
  await signIn(page, member.userName, password);
  await page.goto(`${root}/password`);
  await changePassword(page);
  await expect(page.getByRole("main")).toContainText("Your password was changed.");
});

test("while an app is slow to answer, the page offers no way to send its code twice", async ({ page }) => {
  const [app, member] = [await register("Wiki", back), await memberWith()];
  await page.route(`${back}?*`, (route) => route.fulfill({ status: 204 })); // The browser stays, as it does while it waits.
  await page.goto(requestOf(app));
  await typePassword(page, member);
  await expect(page.getByRole("main")).toContainText("One moment, please.");
  await expect(page.getByRole("main").getByRole("link")).toHaveCount(0);
});

test("the pages for apps, and for one that does not admit a member", async ({ page }) => {
  await signIn(page, "admin");
  await follow(page, "Apps");
  await expectFitsAPhone(page, "apps");
  await follow(page, "Add an app");
  await page.getByLabel("Name", { exact: true }).fill("Board");
  await page.getByLabel("Addresses after signing in").fill(back);
  await page.getByLabel("Role").selectOption("Workflow Executor");
  await submit(page, "Add the app");
  await expect(page.locator("#secret")).toContainText("fls_secret_");
  await expectFitsAPhone(page, "app");
  await page.goto(requestOf({ id: await page.locator("#client-id").innerText(), secret: "" }));
  await expectFitsAPhone(page, "not-admitted");
  await follow(page, "Back to the app");
  await expect(page).toHaveURL(/error=access_denied/);
  await page.goto(`${api}/oidc/sign-out`);
  await page.getByRole("main").getByRole("button", { name: "Sign out" }).click();
  await expect(page.getByLabel("Password")).toBeVisible();
});
