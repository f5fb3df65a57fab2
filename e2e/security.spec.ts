// The second factor as a phone would use it: zbarimg reads the QR code from a screenshot, and oathtool makes the codes.

import { execFileSync } from "node:child_process";
import { type Page, expect, test } from "@playwright/test";
import { codeOf, expectFitsAPhone, follow, goBack, press, reload, root, signIn, submit } from "./pages";
import { api, createUser, graphql, update } from "./service";

const password = "thermals over the ridge";

async function newPilot(userName: string): Promise<string> {
  const id = await createUser({ userName, notificationEmail: `${userName}@example.org` });
  await graphql(`mutation { setPassword(id: "${id}", newPassword: "${password}") { __typename } }`);
  return id;
}

/** Returns the key that the QR code holds, and a recovery code. */
async function setUp(page: Page, userName: string, look = async (_label: string) => {}): Promise<[string, string]> {
  await newPilot(userName);
  await signIn(page, userName, password);
  await follow(page, "Security");
  await follow(page, "Set up a second factor");
  await page.getByLabel("Present password").fill(password);
  await press(page, "Continue");
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  await look("set-up");
  const picture = test.info().outputPath("qr.png");
  await page.screenshot({ path: picture });
  const uri = new URL(execFileSync("zbarimg", ["--quiet", "--raw", "--nodbus", picture], { encoding: "utf8" }));
  const key = uri.searchParams.get("secret") ?? "";
  await expect(page.locator("#key")).toHaveText(key);
  await page.getByLabel("Code from the app").fill("12345");
  await submit(page, "Turn it on");
  await reload(page);
  await expect(page.locator("#key")).toHaveText(key);
  await page.getByLabel("Code from the app").fill(codeOf(key, 0));
  await press(page, "Turn it on");
  const recoveryCodes = (await page.locator("#secret").innerText()).split("\n");
  expect(recoveryCodes).toHaveLength(10);
  await look("recovery");
  return [key, recoveryCodes[0]];
}

test.use({ viewport: { width: 375, height: 740 }, colorScheme: "dark" });
test.setTimeout(120_000);

test("its codes sign in to the console", async ({ page }) => {
  const [key, recovery] = await setUp(page, "careful", (label) => expectFitsAPhone(page, label));
  await reload(page);
  await expect(page.locator("#secret")).toContainText(recovery);
  const security = new URL(page.url()).pathname;
  await page.goto(root);
  await page.goto(api + security);
  await expect(page.locator("#secret")).toContainText(recovery);
  await submit(page, "I have saved them");
  for (let back = 0; back < 3; back++) {
    await goBack(page);
    await expect(page.locator("#secret")).toHaveCount(0);
  }
  await press(page, "Sign out");
  await signIn(page, "careful", password);
  await expect(page.getByLabel("Code from the app")).toHaveAttribute("autocomplete", "one-time-code");
  await page.getByLabel("Code from the app").fill("12345");
  await press(page, "Sign in");
  await expect(page.getByLabel("Code from the app")).toHaveAccessibleDescription(/wrong or has been used/);
  await expectFitsAPhone(page, "code");
  await page.getByLabel("Code from the app").fill(codeOf(key, 1));
  await press(page, "Sign in");

  await page.getByLabel("Name", { exact: true }).fill("Typed before the session ended");
  await page.request.post(`${root}/sign-out`, { maxRedirects: 0 });
  await press(page, "Save");
  await page.getByLabel("User name").fill("careful");
  await page.getByLabel("Password").fill(password);
  await press(page, "Sign in");
  await page.getByLabel("Code from the app").fill(recovery);
  await press(page, "Sign in");
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Typed before the session ended");

  await page.goto(`${root}/token`);
  await expectFitsAPhone(page, "token");
});

test("a tab with replaced recovery codes does not pass them off as saved", async ({ page, context }) => {
  const [, former] = await setUp(page, "twotabs");
  const second = await context.newPage();
  await second.goto(`${root}/new-recovery-codes`);
  await second.getByLabel("Present password").fill(password);
  await submit(second, "Make new recovery codes");
  const present = await second.locator("#secret").innerText();
  await submit(page, "I have saved them");
  await expect(page.getByRole("alert")).toContainText("no longer work");
  await expect(page.locator("#secret")).toHaveText(present);
  await expect(page.getByRole("main")).not.toContainText(former);

  await page.goto(`${root}/token`);
  await page.getByLabel("What it is for").fill("Nightly list");
  await page.getByLabel("Present password").fill(password);
  await submit(page, "Make the token");
  await update(/users\/([^/]+)/.exec(page.url())?.[1] ?? "", { locale: "fr" });
  await page.setViewportSize({ width: 360, height: 740 });
  await reload(page);
  await expectFitsAPhone(page, "security-fr");
  await page.locator("a.danger").click();
  await expect(page.getByRole("main")).toContainText("Nightly list");
  await expectFitsAPhone(page, "removal-fr");
});

test.describe("in French", () => {
  test.use({ locale: "fr-CH", viewport: { width: 360, height: 740 } });

  test("a dead link for a new address leads to the form for one", async ({ page }) => {
    await page.goto(`${root}/confirm?userid=${crypto.randomUUID()}&code=expired`);
    await expectFitsAPhone(page, "dead-link-fr");
    await follow(page, "Changer votre adresse e-mail");
    await expect(page).toHaveURL(/sign-in\?next=%2Faddress/);
  });
});

test("its codes sign in over GraphQL", async ({ page }) => {
  const [key] = await setUp(page, "scripted");
  const { signIn } = await graphql<{ signIn: { token: string } }>(`mutation { signIn(userName: "scripted", password: "${password}", code: "${codeOf(key, 1)}") { token } }`);
  expect(signIn.token).toHaveLength(52);
});

test("its codes sign in at /Token", async ({ page, request }) => {
  const [key] = await setUp(page, "legacy");
  const answer = await request.post(`${api}/Token`, { form: { grant_type: "password", username: "legacy", password: password + codeOf(key, 1) } });
  expect((await answer.json()).userName).toBe("legacy");
});

test("the console refuses a common password, also without --harden", async ({ page }) => {
  await newPilot("hasty");
  await signIn(page, "hasty", password);
  await follow(page, "Change the password");
  await page.getByLabel("Present password").fill(password);
  await page.getByLabel("New password").fill("password1");
  await page.getByLabel("The same again").fill("password1");
  await press(page, "Change the password");
  await expect(page.getByLabel("New password")).toHaveAccessibleDescription(/too common/);
});
