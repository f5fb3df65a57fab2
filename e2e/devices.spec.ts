// The pages that show apps to members and administrators, on a phone and in French.

import { type Page, expect, test } from "@playwright/test";
import { type App, memberWith, password, register } from "./apps";
import { expectFitsAPhone, follow, goBack, reload, root, signIn, submit } from "./pages";
import { api, graphql } from "./service";

test.use({ viewport: { width: 360, height: 740 } });
test.setTimeout(120_000);

const back = `http://localhost:${new URL(api).port}/healthz`;
const systemAdministrator = "56352545-2454-3453-2343-c74244653451";

async function openApp(page: Page, app: App): Promise<void> {
  const request = new URLSearchParams({ client_id: app.id, redirect_uri: back, response_type: "code", scope: "openid" });
  await page.goto(`${api}/oidc/authorize?${request}`);
}

async function signInAt(page: Page, app: App): Promise<void> {
  await openApp(page, app);
  await expect(page).toHaveURL(/code=/);
  const code = new URL(page.url()).searchParams.get("code") ?? "";
  const form = { grant_type: "authorization_code", code, redirect_uri: back, client_id: app.id, client_secret: app.secret };
  await expect(await page.request.post(`${api}/oidc/token`, { form })).toBeOK();
}

test("a lost phone is ended with its apps, and an app that takes no notice is pointed out", async ({ page, browser }) => {
  const member = await memberWith({ locale: "fr", roleIds: [systemAdministrator] });
  const [wiki, logbook] = [await register("Wiki", back), await register("Carnet de vol du groupe des Montagnes neuchâteloises", back)];
  const phone = await browser.newPage({ userAgent: "Mozilla/5.0 (Android 14) Firefox/130.0" });
  try {
    const input = { homeUrl: back, backchannelLogoutUri: `${api}/nothing` };
    await graphql(`mutation($input: AppInput!) { updateApp(id: "${logbook.id}", input: $input) { __typename } }`, { input });
    await signIn(phone, member.userName, password);
    await signInAt(phone, wiki);
    await signInAt(phone, logbook);

    await signIn(page, member.userName, password);
    await follow(page, "Mon profil");
    const myApps = page.getByRole("navigation", { name: "Mes applications" });
    await expect(myApps.getByRole("link", { name: "Carnet de vol" })).toHaveAttribute("href", back);
    await expectFitsAPhone(page, "my-apps-fr");
    await follow(page, "Sécurité");
    const lost = page.getByRole("region", { name: "Connexions et jetons" }).getByRole("listitem").filter({ hasText: "Android" });
    await expect(lost).toContainText(/Carnet de vol.*Wiki/s);
    await expectFitsAPhone(page, "devices-fr");
    await lost.getByRole("button").click();
    await expect(page.getByRole("status")).toHaveText("La session a été fermée.");
    await goBack(page);
    await expect(lost).toHaveCount(0);
    await openApp(phone, wiki);
    await expect(phone.getByLabel("Password")).toBeVisible();

    const banner = page.getByRole("link", { name: "Nos avis de déconnexion échouent auprès de 1 application" });
    await expect.poll(() => reload(page).then(() => banner.count())).toBe(1);
    await banner.click();
    await expect(page.getByRole("main")).toContainText("En échec");
    await expectFitsAPhone(page, "apps-in-trouble-fr");
    await page.locator(`a[href$="${logbook.id}"]`).click();
    await expect(page.getByRole("main")).toContainText("statut 404");
    await expectFitsAPhone(page, "app-in-trouble-fr");

    await page.goto(`${root}/users/${member.id}/security`);
    await submit(page, "Mettre fin");
    await expect(page.getByRole("status")).toHaveText("You are signed out.");
    await goBack(page);
    await expect(page.getByLabel("Password")).toBeVisible();
  } finally {
    await phone.close();
    for (const app of [wiki, logbook]) await graphql(`mutation { deleteApp(id: "${app.id}") { __typename } }`);
  }
});
