import { type Page, expect, test } from "@playwright/test";
import { changesOf } from "./members";
import { reload, submit } from "./pages";
import { api, app, createUser, graphql, update } from "./service";

const pilot = "de000000-0000-4000-8000-000000000003";

async function signIn(page: Page, userName = "admin"): Promise<void> {
  await page.goto(app);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.locator("[name=userName]").fill(userName);
  await page.locator("[name=password]").fill("demo-password");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Search")).toBeVisible();
}

async function open(page: Page, search: string): Promise<void> {
  await page.getByLabel("Search").fill(search);
  const users = page.getByRole("navigation", { name: "Users" });
  await expect(users).toContainText("1 of 1");
  await users.getByRole("button").click();
}

test("signs in, outlasts a reload and its token, and signs out", async ({ page }) => {
  const id = await createUser({ userName: "watched" });
  const used = new Set<string>();
  page.on("request", (request) => request.url().includes("/graphql") && used.add(request.headers().authorization));
  await page.clock.install();
  await signIn(page);
  await reload(page);
  await open(page, "watched");
  await expect(page.getByText("live", { exact: true })).toBeVisible();
  expect(used.size).toBe(1);

  const reconnected = page.waitForEvent("websocket");
  await page.clock.fastForward("11:00");
  await reconnected;
  await update(id, { remarks: "After the renewal" });
  await expect(page.getByRole("region", { name: "History" })).toContainText("After the renewal");
  await reload(page);
  await open(page, "watched");
  expect(used.size).toBeGreaterThan(1);

  await submit(page, "Sign out");
  for (const Authorization of used) expect((await page.request.get(`${api}/oidc/userinfo`, { headers: { Authorization } })).status()).toBe(401);
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page.getByRole("main")).toContainText("Afterwards you go on to Example app.");
});

test("edits a user, with errors beside the fields, a conflict, and the history live", async ({ page }) => {
  await signIn(page);
  await open(page, "PILOT");
  const save = page.getByRole("button", { name: "Save" });
  const history = page.getByRole("region", { name: "History" });

  await expect(page.getByLabel("User name")).toHaveValue("pilot");
  await page.getByLabel("User name").fill("Admin");
  await page.getByLabel("Email").fill("");
  await save.click();
  await expect(page.getByLabel("User name")).toHaveAccessibleDescription("User name: Another user already has this name.");
  await expect(page.getByLabel("Email")).toHaveAccessibleDescription("Email: Please fill in this field.");
  await page.screenshot({ path: "test-results/example-errors.png" });

  await page.getByRole("button", { name: "Discard" }).click();
  await page.getByLabel("Name", { exact: true }).fill("Tow Pilot");
  await save.click();
  await expect(page.getByRole("status")).toHaveText("Saved.");
  await expect(history).toContainText("friendlyName Pilot Tow Pilot");

  await page.getByLabel("Remarks").fill("Mine");
  const url = `${api}/api/v1/users/${pilot}`;
  const headers = { Authorization: "Bearer demo" };
  const record = (await (await page.request.get(url, { headers })).json()) as object;
  await page.request.put(url, { headers, data: { ...record, Remarks: "Check flight due in spring" } });
  await expect(history).toContainText("legacy API");
  // The list shows that the refetch has come. The form's base must not have moved with it.
  await update(pilot, { friendlyName: "Tug Pilot" });
  await expect(page.getByRole("navigation", { name: "Users" })).toContainText("Tug Pilot");
  await save.click();
  await expect(page.getByLabel("Remarks")).toHaveAccessibleDescription(/^Remarks: .+ Stored now: .?Check flight due in spring/);
  await expect(page.getByLabel("Remarks")).toHaveValue("Mine");
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Tug Pilot");
  await page.screenshot({ path: "test-results/example-conflict.png", fullPage: true });

  // Saving again overwrites the remarks, and merges with one more change by the colleague.
  await update(pilot, { friendlyName: "Tow Pilot" });
  await save.click();
  await expect(page.getByRole("status")).toHaveText("Saved.");
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Tow Pilot");
  expect((await changesOf(pilot)).slice(-3)).toEqual(["UPDATED friendlyName", "UPDATED friendlyName", "UPDATED remarks"]);

  await page.getByLabel("Remarks").fill("Mine again");
  await update(pilot, { remarks: "Check flight due in spring" });
  await save.click();
  await page.getByRole("button", { name: "Use this" }).click();
  await expect(page.getByLabel("Remarks")).toHaveValue("Check flight due in spring");
  await expect(page.getByLabel("Remarks")).toHaveAccessibleDescription("");
  await expect(page.getByText("so nothing was saved")).toHaveCount(0);
  await save.click();
  await expect(page.getByRole("status")).toHaveText("Saved.");
  await page.getByLabel("Search").fill("");
  await expect(page.getByRole("navigation", { name: "Users" })).toContainText("System Administrator");
  await page.screenshot({ path: "test-results/example.png", fullPage: true });
});

test.describe("in a French browser", () => {
  test.use({ locale: "fr-CH" });

  test("shows a refusal in French, and saves once although the answer is lost", async ({ page }) => {
    const id = await createUser({ userName: "far away" });
    await signIn(page);
    await open(page, "far away");
    await expect(page.getByLabel("User name")).toHaveValue("far away");
    await page.getByLabel("Email").fill("");
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByLabel("Email")).toHaveAccessibleDescription(/^Adresse e-mail.: Veuillez remplir ce champ/);

    let tries = 0;
    await page.route(`${api}/graphql`, async (route) => {
      if (!route.request().postData()?.includes("mutation Update") || tries++ > 0) return route.continue();
      await route.fetch();
      await page.getByLabel("Remarks").fill("Typed while saving");
      await route.abort();
    });
    await page.getByLabel("Email").fill("far@example.org");
    await page.getByLabel("State").selectOption("Disabled");
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByRole("heading", { name: "version 2" })).toBeVisible();
    expect([tries, await changesOf(id)]).toEqual([2, ["UPDATED notificationEmail accountState"]]);
    await expect(page.getByLabel("Remarks")).toHaveValue("Typed while saving");
  });
});

test("shows markup in a name as text", async ({ page }) => {
  const name = `<script>alert(1)</script><img src=x onerror=alert(2)>`;
  const dialogs: string[] = [];
  page.on("dialog", (dialog) => dialogs.push(dialog.message()));
  await graphql(`mutation($name: String) { createUser(input: { userName: "markup", friendlyName: $name, notificationEmail: "m" }) { user { id } } }`, { name });
  await signIn(page);
  await open(page, "markup");
  await expect(page.getByRole("heading", { name })).toBeVisible();
  await expect(page.locator("#app img, #app script")).toHaveCount(0);
  expect(dialogs).toEqual([]);
});

test("another origin can use the legacy API, and read its ETag", async ({ page }) => {
  await page.goto(app);
  const answer = await page.evaluate(async (url) => {
    const headers = { Authorization: "Bearer demo", "Content-Type": "application/json" };
    const user = await fetch(url, { headers });
    const ifMatch = user.headers.get("ETag") ?? "none";
    const saved = await fetch(url, { method: "POST", headers: { ...headers, "If-Match": ifMatch, "X-HTTP-Method-Override": "PUT" }, body: await user.text() });
    return saved.status;
  }, `${api}/api/v1/users/${pilot}`);
  expect(answer).toBe(200);
});

test("pages through the list", async ({ page }) => {
  for (let i = 10; i < 22; i++) await createUser({ userName: `paged ${i}` });
  await signIn(page);
  await page.getByLabel("Search").fill("paged");
  const users = page.getByRole("navigation", { name: "Users" });
  await expect(users).toContainText("10 of 12");
  await users.getByRole("button", { name: "Next" }).click();
  await expect(users).toContainText("paged 21");
  await users.getByRole("button", { name: "Previous" }).click();
  await expect(users).toContainText("paged 10");
});

test("the live badge goes out with the server, and comes back", async ({ page }) => {
  let isAway = false;
  let hangUp = () => {};
  await page.routeWebSocket(/graphql/, (socket) => {
    hangUp = () => void socket.close({ code: 1001 });
    if (isAway) hangUp();
    else socket.connectToServer();
  });
  await signIn(page);
  const badge = page.getByText("live", { exact: true });
  await expect(badge).toBeVisible();
  isAway = true;
  hangUp();
  await expect(badge).toBeHidden();
  isAway = false;
  await expect(badge).toBeVisible();
});
