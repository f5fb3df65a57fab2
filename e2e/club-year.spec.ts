// The jobs of a club's secretary, each within its clicks. Choosing from a list or choosing a file counts as two.

import { AxeBuilder } from "@axe-core/playwright";
import { type Page, expect, test } from "@playwright/test";
import { follow, goBack, press, reload, root, signIn } from "./pages";
import { createUser, graphql } from "./service";

const password = "the secretary's password";
const students = Array.from({ length: 12 }, (_, i) => `Élève;Treuilliste ${i};family${i >> 1}@example.org`);
const file = { name: "students.csv", mimeType: "text/csv", buffer: Buffer.from(["Prénom;Nom;Courriel", ...students].join("\r\n"), "latin1") };

/** Makes a club with members who have no password, and signs its secretary in. */
async function openClub(page: Page, name: string, size = 44): Promise<void> {
  const { createClub } = await graphql<{ createClub: { club: { id: string } } }>(`mutation { createClub(name: "${name}") { club { id } } }`);
  const clubId = createClub.club.id;
  const id = await createUser({ userName: name, clubId, roleIds: ["92750a21-9bcd-ffff-2343-23b44724019b"] });
  await graphql(`mutation { setPassword(id: "${id}", newPassword: "${password}") { __typename } }`);
  const member = (i: number) => ({ clubId, userName: `${name}.${i}`, friendlyName: `Glider Cadet ${i}`, notificationEmail: `${name}${i}@example.org` });
  await graphql("mutation($inputs: [CreateUserInput!]!) { createUsers(inputs: $inputs) { __typename } }", { inputs: Array.from({ length: size }, (_, i) => member(i)) });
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
        await press(page, "Undo giving the role");
        await expect(page.getByRole("cell", { name: "Flight Operator" })).toHaveCount(0);
      });

      await test.step("take in 12 students: 5 clicks", async () => {
        await follow(page, "Upload the member list");
        await page.getByLabel("Choose a file").setInputFiles(file);
        await press(page, "Show the preview");
        await press(page, "Save, and invite the new");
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

const memberList = (rows: string[][]) => ({ ...file, buffer: Buffer.from(["N° adhérent;Nom;Courriel", ...rows.map((row) => row.join(";"))].join("\r\n")) });
const cadets = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => [`${from + i}`, `Cadet ${from + i}`, `cadet${from + i}@example.org`]);

test("a list of 150, and next year's, each in at most 6 clicks", async ({ page }) => {
  await openClub(page, "two-years", 0);
  async function upload(rows: string[][]): Promise<void> {
    await follow(page, "Upload the member list");
    await page.getByLabel("Choose a file").setInputFiles(memberList(rows));
    await press(page, "Show the preview");
  }
  await upload(cadets(100, 250));
  await press(page, "Only save");
  await expect(page.getByRole("status")).toHaveText("150 members were added.");

  await upload(cadets(108, 262).map(([number, name, email], i) => [number, i < 5 ? `${name} Senior` : name, i >= 5 && i < 10 ? `new.${email}` : email]));
  await expect(page.locator(".counts")).toHaveText("No longer listed: 8 With changes: 10 New members: 12 Unchanged: 132");
  await page.getByLabel("Tick all").check();
  await reload(page);
  await expect(page.locator("#leavers [name=also]:checked")).toHaveCount(8);
  await press(page, "Only save");
  await expect(page.getByRole("status")).toHaveText("12 members were added. 10 members were changed. 8 accounts were disabled.");

  await goBack(page);
  await expect(page.getByRole("main")).toContainText("There is nothing to do");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await follow(page, "Members");
  await follow(page, "Next");
  await press(page, "Undo this member list");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Delete the 12 members who came with the list?");
  await press(page, "Delete them, and undo");
  await expect(page.getByRole("status")).toHaveText("30 changes were undone.");
  await expect(page.locator(".pager")).toContainText("of 151");

  await upload(cadets(100, 262));
  await expect(page.locator(".counts")).toHaveText("Deleted earlier: 12 Unchanged: 150");
  await page.getByRole("button", { name: "Only save" }).dblclick();
  await expect(page.getByRole("status")).toHaveText("12 members were restored.");
  await expect(page.locator(".pager")).toContainText("of 163");
});

test("ticks last through paging, searching, Cancel and Back, and anyone can be taken out", async ({ page }) => {
  await openClub(page, "ticks");
  const [ticked, box] = [page.locator("#ticked strong"), (i: number) => page.getByLabel(`Glider Cadet ${i}`, { exact: true })];
  await box(10).check();
  await follow(page, "Next");
  await box(9).check();
  await page.getByLabel("Search").fill("cadet 33");
  await expect(page.locator(".pager")).toContainText("of 1");
  await box(33).check();
  await press(page, "Disable");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Disable 3 accounts?");
  await follow(page, "Cancel");
  await expect(box(33)).toBeChecked();

  await follow(page, "Members");
  await follow(page, "Activity");
  const { userByName } = await graphql<{ userByName: { id: string } }>(`{ userByName(userName: "ticks.0") { id } }`);
  await graphql(`mutation { deleteUser(id: "${userByName.id}") { __typename } }`);
  await goBack(page);
  await expect(page.locator("[form=many]:checked")).toHaveCount(1);
  await expect(box(10)).toBeChecked();

  await page.getByLabel("Choose all 44 members who match").check();
  await expect(ticked).toHaveText("44");
  await box(11).uncheck();
  await press(page, "Delete");
  await page.getByLabel("Glider Cadet 12").uncheck();
  await reload(page);
  await press(page, "Delete");
  await expect(page.getByRole("status")).toHaveText("41 members were deleted. To restore them, set “Status” to “Deleted”.");
  await expect(ticked).toBeHidden();
  await goBack(page);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("the list fits each width, and keeps room for names and addresses", async ({ browser }) => {
  const id = await createUser({ userName: "widths", friendlyName: "Segelfluglehrerin Hallenwartin", notificationEmail: "widths@example.org", memberNumber: "SG-0042" });
  await graphql(`mutation { createPasswordLink(id: "${id}") { __typename } }`);
  const page = await (await browser.newContext()).newPage();
  for (const [viewer, language] of ["admin", "clubadmin"].flatMap((name) => ["en", "de", "fr", "it"].map((tag) => [name, tag]))) {
    await page.unrouteAll();
    await signIn(page, viewer);
    await page.route("**/users?*", (route) => route.continue({ headers: { ...route.request().headers(), "accept-language": language } }));
    await page.goto(`${root}/users?q=widths`);
    await expect(page.locator("html")).toHaveAttribute("lang", language);
    for (const width of [740, 768, 820, 930, 1024, 1090, 1180, 1266, 1360, 1442]) {
      await page.setViewportSize({ width, height: 800 });
      const [card, table, name, email] = await Promise.all(["#results", "table", "tbody .name", "td.email"].map((part) => page.locator(part).boundingBox()));
      expect.soft(table!.width, `${viewer} in ${language} at ${width}`).toBeLessThanOrEqual(card!.width);
      expect.soft([name!.width >= 120, email!.width >= 200], `${viewer} in ${language} at ${width}`).toEqual([true, true]);
      if (language === "de") await page.screenshot({ path: `test-results/list-${viewer}-${width}.png` });
    }
  }
});

test("a file that is too large is refused before it is sent", async ({ page }) => {
  await signIn(page, "clubadmin");
  await follow(page, "Upload the member list");
  await page.getByLabel("Choose a file").setInputFiles({ ...file, buffer: Buffer.alloc(2 ** 21) });
  expect(await page.getByLabel("Choose a file").evaluate((input: HTMLInputElement) => input.validationMessage)).toContain("1 MiB");
});

for (const { name, ...look } of [
  { name: "desktop", viewport: { width: 1280, height: 800 }, locale: "it-CH" },
  { name: "phone", viewport: { width: 360, height: 740 }, locale: "fr-CH" },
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
    for (const i of [1, 2, 3, 4, 5]) {
      const { userByName } = await graphql<{ userByName: { id: string } }>(`{ userByName(userName: "${name}.${i}") { id } }`);
      await graphql(`mutation { updateUser(id: "${userByName.id}", input: {memberNumber: "${i}"}) { __typename }
        setPassword(id: "${userByName.id}", newPassword: "${password}") { __typename } }`);
    }
    const { userByName } = await graphql<{ userByName: { id: string } }>(`{ userByName(userName: "${name}.6") { id } }`);
    await graphql(`mutation { deleteUser(id: "${userByName.id}") { __typename } }`);
    const rows = [
      "Matricule;Prénom;Nom adhérent;Courriel;Remarques", `50;Zoé;Remorqueur ${name};tow@example.org;079`, `1;Glider;CADET 1;${name}1@example.org`,
      "2;glider;Cadet 2;moved@example.org", `3;Glider;Instructor;${name}3@example.org`, "51;Glider;Cadet 7;namesake@example.org", "52;Chef;de piste;none",
      "4;Élève;Treuilliste;joiner@example.org", `6;Glider;Cadet 6;${name}6@example.org`, "Total;8",
    ];
    async function send(text: string): Promise<void> {
      await page.goto(`${root}/users/sheet`);
      await page.locator("#file").setInputFiles({ ...file, buffer: Buffer.from(text, "latin1") });
      await page.locator("button.primary").click();
    }
    await page.goto(`${root}/users/sheet`);
    await check("sheet", /sheet/);
    await send("Name;Email\nJ\x81rg Segelflugsch\x81ler;j@example.org");
    await check("encoding", /list=/);
    await send(rows.join("\n"));
    await check("preview", /list=/);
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
