// The jobs of a club's secretary, each within its clicks. Choosing from a list or choosing a file counts as two.

import { AxeBuilder } from "@axe-core/playwright";
import { type Page, expect, test } from "@playwright/test";
import { follow, press, root, signIn } from "./pages";
import { createUser, graphql } from "./service";

const password = "the secretary's password";
const students = Array.from({ length: 12 }, (_, i) => `Élève;Treuilliste ${i};family${i >> 1}@example.org`);
const file = { name: "students.csv", mimeType: "text/csv", buffer: Buffer.from(["Prénom;Nom;Courriel", ...students].join("\r\n"), "latin1") };

/** Makes a club with 44 members who have no password, and signs its secretary in. */
async function openClub(page: Page, name: string): Promise<void> {
  const { createClub } = await graphql<{ createClub: { club: { id: string } } }>(`mutation { createClub(name: "${name}") { club { id } } }`);
  const clubId = createClub.club.id;
  const id = await createUser({ userName: name, clubId, roleIds: ["92750a21-9bcd-ffff-2343-23b44724019b"] });
  await graphql(`mutation { setPassword(id: "${id}", newPassword: "${password}") { __typename } }`);
  const member = (i: number) => ({ clubId, userName: `${name}.${i}`, friendlyName: `Glider Cadet ${i}`, notificationEmail: `${name}${i}@example.org` });
  await graphql("mutation($inputs: [CreateUserInput!]!) { createUsers(inputs: $inputs) { __typename } }", { inputs: Array.from({ length: 44 }, (_, i) => member(i)) });
  await page.goto(`${root}/sign-in`);
  await page.locator("#userName").fill(name);
  await page.locator("#password").fill(password);
  await page.keyboard.press("Enter");
  await page.waitForURL("**/users");
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with scripts" : "without scripts", () => {
    test.use({ javaScriptEnabled });

    test("a club's year", async ({ page }) => {
      const club = `year${Number(javaScriptEnabled)}`;
      await openClub(page, club);
      const notice = page.getByRole("status");
      async function show(view: string): Promise<void> {
        await page.getByLabel("Status").selectOption(view);
        if (!javaScriptEnabled) await press(page, "Find"); // One click more.
        await expect(page.locator(".pager")).toContainText("of 44");
      }

      await test.step("find who has not signed in for a year: 2 clicks", () => show("Not signed in for a year"));

      await test.step("invite the 44 who have no password: 5 clicks", async () => {
        await page.goto(`${root}/users`);
        await show("No password");
        await page.getByLabel("Choose all 44 members who match").check();
        await press(page, "Invite");
        await press(page, "Invite");
        await expect(notice).toHaveText("44 invitations are on their way.");
      });

      await test.step("give 8 people a role: 12 clicks", async () => {
        for (let i = 10; i < 18; i++) await page.getByLabel(`Glider Cadet ${i}`).check();
        await page.getByLabel("Role to add or remove").selectOption("Flight Operator");
        await press(page, "Add the role");
        await press(page, "Add the role");
        await expect(notice).toHaveText("8 members were given the role “Flight Operator”.");
        await expect(page.getByRole("cell", { name: "Flight Operator" })).toHaveCount(8);
        await press(page, "Undo");
        await expect(page.getByRole("cell", { name: "Flight Operator" })).toHaveCount(0);
      });

      await test.step("take in 12 students: 5 clicks", async () => {
        await follow(page, "Add from a spreadsheet");
        await page.getByLabel("Choose a file").setInputFiles(file);
        await press(page, "Show the preview");
        await press(page, "Create and invite");
        await expect(notice).toHaveText("12 members were added. 12 invitations are on their way.");
        await expect(page.getByRole("link", { name: /^Élève Treuilliste/ })).toHaveCount(12);
      });

      await test.step("download my data, and choose a language", async () => {
        await follow(page, "My profile");
        const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "Download my data")]);
        expect(JSON.parse((await (await download.createReadStream()).toArray()).join("")).profile.userName).toBe(club);
        await page.getByLabel("Language", { exact: true }).selectOption("Italiano");
        await press(page, "Save");
        await expect(page.locator("html")).toHaveAttribute("lang", "it");
      });
    });
  });
}

test("a file that is too large is refused before it is sent", async ({ page }) => {
  await signIn(page, "clubadmin");
  await follow(page, "Add from a spreadsheet");
  await page.getByLabel("Choose a file").setInputFiles({ ...file, buffer: Buffer.alloc(2 ** 21) });
  expect(await page.getByLabel("Choose a file").evaluate((input: HTMLInputElement) => input.validationMessage)).toContain("1 MiB");
});

for (const { name, ...look } of [
  { name: "desktop", viewport: { width: 1280, height: 800 }, locale: "it-CH" },
  { name: "phone", viewport: { width: 375, height: 740 }, locale: "fr-CH" },
]) {
  test(`axe finds nothing on these pages, and none is too wide: ${name}`, async ({ browser }) => {
    test.setTimeout(180_000);
    const page = await (await browser.newContext(look)).newPage();
    async function check(label: string, address: RegExp): Promise<void> {
      await page.waitForURL(address);
      await page.screenshot({ path: `test-results/year-${name}-${label}.png`, fullPage: true });
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), label).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), label).toBe(look.viewport.width);
    }
    await openClub(page, name);
    await page.goto(`${root}/users/sheet`);
    await check("sheet", /sheet/);
    await page.locator("#cells").fill(["Prénom;Nom;Courriel", `Pilote;Remorqueur ${name};tow@example.org`, `Glider;Cadet 1;${name}1@example.org`, "Chef;de piste;none"].join("\n"));
    await page.locator("button.primary").click();
    await check("preview", /typed=/);
    await page.goto(`${root}/users?q=${name}1`);
    await page.locator("[name=id]").first().check();
    await page.locator("[value=disable]").click();
    await page.locator("button.primary").click();
    await check("done", /result=/);
    await page.locator("[name=all]").check();
    await page.locator("#many [value=disable]").click();
    await check("many", /many/);
  });
}
