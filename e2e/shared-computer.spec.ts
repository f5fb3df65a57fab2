// The pages on the way to an app, as two people at the clubhouse computer meet them.

import { type Page, expect, test } from "@playwright/test";
import { type App, memberWith, password, register, typePassword } from "./apps";
import { expectFitsAPhone, follow, goBack, linksMailedTo, press, reload, root, signIn, submit } from "./pages";
import { api, app as exampleApp, graphql } from "./service";

test.use({ viewport: { width: 360, height: 740 } });

// Another site than the service's, as an app's is. Any page there will do.
const back = `http://localhost:${new URL(api).port}/healthz`;
const thirdSite = `${exampleApp}/`;

function requestOf(app: App, others: Record<string, string> = {}): string {
  const query = new URLSearchParams({ client_id: app.id, redirect_uri: back, response_type: "code", scope: "openid", ...others });
  return `${api}/oidc/authorize?${query}`;
}

/** Waits for the browser to arrive at the app, and returns the id of the user whom its code is for. */
async function userAt(app: App, page: Page): Promise<string> {
  await page.waitForURL(`${back}?code=*`);
  const code = new URL(page.url()).searchParams.get("code") ?? "";
  const form = { grant_type: "authorization_code", code, redirect_uri: back, client_id: app.id, client_secret: app.secret };
  const tokens = await (await fetch(`${api}/oidc/token`, { method: "POST", body: new URLSearchParams(form) })).json();
  return JSON.parse(Buffer.from(tokens.id_token.split(".")[1], "base64url").toString()).sub;
}

test("the next person is asked, also after Back and a reload, and can sign the last one out", async ({ page }) => {
  const app = await register("<b>Wiki</b>", back, api, { confirmsAccount: true });
  const [first, second] = [await memberWith({ friendlyName: "First Pilot" }), await memberWith()];
  const question = page.getByRole("heading", { name: "Continue to <b>Wiki</b> as First Pilot?" });
  await page.goto(requestOf(app));
  await typePassword(page, first);
  expect(await userAt(app, page)).toBe(first.id);

  await page.goto(requestOf(app, { ui_locales: "fr" }));
  await expectFitsAPhone(page, "continue-fr");
  await page.goto(requestOf(app));
  await page.getByRole("button", { name: "Continue" }).dblclick();
  expect(await userAt(app, page)).toBe(first.id);
  await goBack(page);
  await expect(question).toBeVisible();
  await reload(page);
  await press(page, "Continue");
  expect(await userAt(app, page)).toBe(first.id);

  await goBack(page);
  await submit(page, "Not you? Sign out");
  await expect(page.getByRole("main")).toContainText("You are signed out.");
  await goBack(page);
  await expect(page.getByRole("main")).not.toContainText("First Pilot");
  await typePassword(page, second);
  expect(await userAt(app, page)).toBe(second.id);
});

test("a refusal names what is missing, and offers to sign out", async ({ page }) => {
  const { roles } = await graphql<{ roles: { id: string; key: string }[] }>("{ roles { id key } }");
  const roleId = roles.find((role) => role.key === "FlightOperator")?.id;
  const app = await register("Minutes", back, api, { roleId });
  const [pilot, operator] = [await memberWith(), await memberWith({ roleIds: [roleId] })];
  await page.goto(requestOf(app, { redirect_uri: `${back}/${"long/".repeat(20)}`, ui_locales: "fr" }));
  await expect(page.getByRole("main")).toContainText(`${back}/long/`);
  await expectFitsAPhone(page, "unknown-address-fr");

  await page.goto(requestOf(app));
  await typePassword(page, pilot);
  await expect(page.getByRole("main")).toContainText(/Demo Gliding Club.*Flight Operator/is);
  await page.goto(requestOf(app, { ui_locales: "fr" }));
  await expectFitsAPhone(page, "not-admitted-fr");
  await page.goto(requestOf(app));
  await submit(page, "Sign out");
  await typePassword(page, operator);
  expect(await userAt(app, page)).toBe(operator.id);
});

test("a member proves the address on the way", async ({ page, context }) => {
  const [app, member] = [await register("Wiki", back, api, { needsProvedAddress: true }), await memberWith()];
  await page.goto(requestOf(app));
  await typePassword(page, member);
  await expect(page.getByRole("heading", { name: "Prove your address" })).toBeVisible();
  await submit(page, "Send the link");
  await reload(page);
  await expectFitsAPhone(page, "address-proof");
  const fromTheMail = await context.newPage();
  await fromTheMail.goto(requestOf(app, { ui_locales: "fr" }));
  await expectFitsAPhone(fromTheMail, "address-proof-fr");
  await fromTheMail.goto((await linksMailedTo(`${member.userName}@example.org`))[0]);
  await press(fromTheMail, "Confirm the address");
  expect(await userAt(app, fromTheMail)).toBe(member.id);
  await follow(page, "I have opened the link");
  expect(await userAt(app, page)).toBe(member.id);
});

for (const javaScriptEnabled of [true, false]) {
  test(`form_post reaches an app that redirects to a third site, ${javaScriptEnabled ? "with" : "without"} scripts`, async ({ browser }) => {
    const page = await browser.newPage({ javaScriptEnabled });
    const [app, member] = [await register("Wiki", back), await memberWith()];
    const posted: URLSearchParams[] = [];
    await page.route(back, (route) => {
      posted.push(new URLSearchParams(route.request().postData() ?? ""));
      return route.fulfill({ status: 303, headers: { Location: thirdSite } });
    });
    await signIn(page, member.userName, password);
    await page.goto(requestOf(app, { response_mode: "form_post", state: '"a" & é' }), { waitUntil: "commit" });
    if (!javaScriptEnabled) await press(page, "Continue");
    await page.waitForURL(thirdSite);
    expect(posted.map((form) => [form.has("code"), form.get("state")])).toEqual([[true, '"a" & é']]);
    if (javaScriptEnabled) {
      await goBack(page);
      expect(page.url(), "Back passes over the page that posts").toContain(`${root}/users/`);
    }
    await page.close();
  });
}
