import { execFileSync } from "node:child_process";
import { AxeBuilder } from "@axe-core/playwright";
import { type Page, expect } from "@playwright/test";
import { api, createUser, graphql } from "./service";

export const root = `${api}/console`;

export const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).first().click();
/** Is `press` for a step that must not begin before the next page has loaded. */
export const submit = (page: Page, name: string) => Promise.all([page.waitForEvent("load"), press(page, name)]);
export const follow = (page: Page, name: string) => page.getByRole("link", { name, exact: true }).first().click();

/** Goes Back, and waits until the page is there. One from the back/forward cache is loaded anew by our script. */
export async function goBack(page: Page): Promise<void> {
  await page.waitForLoadState(); // The page's script must have seen its notice, or a saved draft would come back.
  // Just after a page has gone into the cache, Chromium may refuse the command. Nothing has happened then, so it is sent again.
  const isTaken = (error: Error) => (error.message.includes("getNavigationHistory") ? false : Promise.reject(error));
  await expect.poll(() => page.goBack({ waitUntil: "commit" }).then(() => true, isTaken), { timeout: 45_000 }).toBe(true);
  await expect(page.getByRole("main")).toBeVisible();
  await page.waitForLoadState();
}

/** Reloads the page. Just after a page has gone into the cache, Chromium may refuse that too, and the command is then sent again. */
export async function reload(page: Page): Promise<void> {
  const isTaken = (error: Error) => (error.message.includes("Not attached to an active page") ? false : Promise.reject(error));
  await expect.poll(() => page.reload().then(() => true, isTaken), { timeout: 45_000 }).toBe(true);
}

/** An authenticator app's code, a number of steps from now. */
export function codeOf(key: string, steps: number): string {
  return execFileSync("oathtool", ["--totp", "--base32", `--now=@${Math.floor(Date.now() / 1000) + steps * 30}`, key], { encoding: "utf8" }).trim();
}

export async function signIn(page: Page, userName: string, password = "demo-password", base = root): Promise<void> {
  await page.goto(`${base}/sign-in`);
  await page.getByLabel("User name").fill(userName);
  await page.getByLabel("Password").fill(password);
  await page.keyboard.press("Enter");
  await page.waitForURL((url) => !url.pathname.endsWith("sign-in"));
}

/** The links of the demo's mails to an address, newest first. It first waits for all mail that was queued before. */
export async function linksMailedTo(address: string): Promise<string[]> {
  const mailsTo = async (to: string) => (await (await fetch(`${root}/mailbox`)).text()).split("<article").filter((mail) => mail.includes(`To: ${to}<`));
  const marker = `${crypto.randomUUID()}@example.org`;
  await graphql(`mutation { inviteUser(id: "${await createUser({ userName: marker, notificationEmail: marker })}") { __typename } }`);
  await expect.poll(() => mailsTo(marker)).toHaveLength(1);
  return (await mailsTo(address)).flatMap((mail) => mail.match(/href="([^"]+code=[^"]+)"/)?.[1].replaceAll("&amp;", "&") ?? []);
}

/** Also keeps a screenshot, and has axe look at the page. */
export async function expectFitsAPhone(page: Page, label: string): Promise<void> {
  await page.waitForLoadState();
  await page.screenshot({ path: `test-results/phone-${label}.png`, fullPage: true });
  expect((await new AxeBuilder({ page }).analyze()).violations.map(({ id }) => id), label).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth), label).toBe(page.viewportSize()?.width);
}
