// A club's own roles, and closing a club.

import { readFileSync } from "node:fs";
import { type Locator, type Page, expect, test } from "@playwright/test";
import { newClub, newRole } from "./clubs";
import { act, newMember, unique } from "./members";
import { expectFitsAPhone, follow, press, root, signIn } from "./pages";
import { api, createUser, graphql } from "./service";

const systemAdministrator = "56352545-2454-3453-2343-c74244653451";
const clubAdministrator = "92750a21-9bcd-ffff-2343-23b44724019b";

async function signInAsNewUser(page: Page, input: object): Promise<string> {
  const [userName, password] = [unique("secretary"), "thermals over the ridge"];
  const id = await createUser({ userName, ...input });
  await graphql(`mutation { setPassword(id: "${id}", newPassword: "${password}") { __typename } }`);
  await signIn(page, userName, password);
  return id;
}

async function countUsers(filter: object): Promise<number> {
  const query = "query($filter: UserFilter) { users(filter: $filter) { totalCount } }";
  return (await graphql<{ users: { totalCount: number } }>(query, { filter })).users.totalCount;
}

async function newApp(clubId: string, roleId: string): Promise<string> {
  const input = { name: "Minutes of the board", redirectUris: ["https://minutes.example.org/back"], clubId, roleId };
  const mutation = "mutation($input: AppInput!) { createApp(input: $input) { app { id } } }";
  return (await graphql<{ createApp: { app: { id: string } } }>(mutation, { input })).createApp.app.id;
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with scripts" : "without scripts", () => {
    test.use({ javaScriptEnabled });

    test("closing a club of 200 takes under ten clicks, with its download", async ({ page }) => {
      const name = unique("Leaving");
      const clubId = await newClub(name);
      const member = (i: number) => ({ clubId, userName: `${name}.${i}`, friendlyName: `Leaver ${i}`, notificationEmail: "a@example.org" });
      const inputs = Array.from({ length: 200 }, (_, i) => member(i));
      await graphql("mutation($inputs: [CreateUserInput!]!) { createUsers(inputs: $inputs) { __typename } }", { inputs });
      await signIn(page, "admin");

      let clicks = 0;
      async function click(target: Locator): Promise<void> {
        clicks++;
        await target.click();
      }
      await click(page.getByRole("link", { name: "Clubs" }));
      await click(page.locator(`form:has([value="${clubId}"])`).getByRole("link", { name: "Close the club" }));
      await expect(page.getByRole("main")).toContainText("Members: 200");
      const [download] = await Promise.all([page.waitForEvent("download"), click(page.getByRole("link", { name: "Download the members" }))]);
      expect(readFileSync(await download.path(), "utf8").match(/Leaver \d+/g)).toHaveLength(200);
      await click(page.getByLabel("Name of the club"));
      await page.keyboard.type(name);
      expect(await countUsers({ clubId })).toBe(200);
      await click(page.getByRole("button", { name: "Close the club for good" }));

      await expect(page.getByRole("status")).toHaveText(`The club “${name}” is closed.`);
      expect(await countUsers({ clubId, status: "ERASED" })).toBe(200);
      expect(clicks).toBeLessThan(10);
      await expect(page.locator(`[value="${clubId}"]`)).toHaveCount(0);
    });

    test("a club's administrator adds a role, is asked about its twin, and deletes it", async ({ page }) => {
      await signInAsNewUser(page, { clubId: await newClub(unique("Club")), roleIds: [clubAdministrator] });
      await page.getByRole("navigation").getByRole("link", { name: "Roles" }).click();
      await page.getByLabel("New role").fill("Tow pilot");
      await press(page, "Create the role");
      await expect(page.getByLabel("Name of the role")).toHaveValue("Tow pilot");
      await page.getByLabel("New role").fill("tow-pilot");
      await press(page, "Create the role");
      await expect(page.getByRole("main")).toContainText("already has the role “Tow pilot”");
      await press(page, "Cancel");
      await expect(page.getByLabel("New role")).toHaveValue("tow-pilot");
      await follow(page, "Delete");
      await press(page, "Delete the role");
      await expect(page.getByRole("status")).toHaveText("The role “Tow pilot” was deleted.");
      await expect(page.getByLabel("Name of the role")).toHaveCount(0);
    });

    test("a new app can require a role of its club", async ({ page }) => {
      const club = unique("Club");
      const roleId = await newRole("Board", await newClub(club));
      await signIn(page, "admin");
      await page.goto(`${root}/apps/new`);
      await expect(page.getByLabel("Role")).not.toContainText("Board");
      await page.getByLabel("Club", { exact: true }).selectOption(club);
      await press(page, "Show this club's roles");
      await page.getByLabel("Role").selectOption(`Board (${club})`);
      await page.getByLabel("Addresses after signing in").fill("https://minutes.example.org/back");
      await page.getByLabel("Name", { exact: true }).fill("Minutes");
      await page.keyboard.press("Enter");
      await expect(page.locator("#secret")).toContainText("fls_secret_");
      await expect(page.getByLabel("Role")).toHaveValue(roleId);
      await act("deleteApp", await page.locator("#client-id").innerText());
    });
  });
}

test("the pages about clubs and roles fit a phone, in French", async ({ page }) => {
  test.setTimeout(120_000);
  const clubId = await newClub("Groupe de vol à voile des Montagnes neuchâteloises");
  const [held, free] = [await newRole("Pilote remorqueur", clubId), await newRole("Comité", clubId)];
  await newMember({ clubId, friendlyName: "Léa Aufwind", roleIds: [held] });
  await act("deleteUser", await newMember({ clubId }));
  const app = await newApp(clubId, held);
  const hook = `mutation { createWebhook(url: "${api}/hook", clubId: "${clubId}") { webhook { id } } }`;
  const { createWebhook } = await graphql<{ createWebhook: { webhook: { id: string } } }>(hook);
  const viewer = await signInAsNewUser(page, { locale: "fr", roleIds: [systemAdministrator] });
  await page.setViewportSize({ width: 360, height: 740 });
  async function look(label: string, path: string): Promise<void> {
    await page.goto(root + path);
    await expect(page.locator("html")).toHaveAttribute("lang", "fr");
    await expectFitsAPhone(page, `${label}-fr`);
  }
  await look("clubs", "/clubs");
  await look("shared-roles", "/roles");
  await look("club-roles", `/clubs/${clubId}/roles`);
  await look("held-role", `/roles/${held}/delete`);
  await look("free-role", `/roles/${free}/delete`);
  await look("app", `/apps/${app}`);
  await look("obstacles", `/clubs/${clubId}/close`);
  await act("deleteApp", app);
  await act("deleteWebhook", createWebhook.webhook.id);
  await look("close", `/clubs/${clubId}/close`);
  await page.locator("#name").fill("groupe de vol a voile des montagnes neuchateloises");
  await Promise.all([page.waitForURL(/result=/), page.keyboard.press("Enter")]);
  await look("closed", `/clubs/${clubId}/close`);
  await act("deleteUser", viewer);
});
