// Back shows what is stored now, plus only what was typed and never sent. All browser tests have the back/forward cache on.

import { type Page, expect, test } from "@playwright/test";
import { idOfRole, memberWith, password } from "./apps";
import { act, changesOf, newMember, unique } from "./members";
import { expectFitsAPhone, follow, goBack, press, reload, root, signIn, submit } from "./pages";
import { createUser, graphql, update } from "./service";

test.use({ viewport: { width: 360, height: 740 } });

async function openMember(page: Page, input: object = {}): Promise<string> {
  const id = await newMember(input);
  await signIn(page, "clubadmin");
  await page.goto(`${root}/users/${id}`);
  return id;
}

test("a page that the browser has kept is loaded anew", async ({ page }) => {
  await page.addInitScript(() => addEventListener("pageshow", (event) => event.persisted && sessionStorage.setItem("was kept", "yes")));
  const id = await openMember(page);
  await page.getByLabel("Flight Operator").check();
  await follow(page, "Members");
  await update(id, { remarks: "Theirs", state: "DISABLED", addRoleIds: ["02ae20ad-c15d-4e1c-b9f6-96c36d633cda"] });
  await goBack(page);
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Disabled");
  expect(await page.evaluate(() => sessionStorage.getItem("was kept")), "the cache is on").toBe("yes");
  await expect(page.getByLabel("Remarks")).toHaveValue("Theirs");
  await expect(page.locator("[name=roleIds]:checked")).toHaveCount(2);
  await press(page, "Save");
  await expect(page.getByRole("status")).toHaveText("Saved.");
  await expect(page.locator("[name=roleIds]:checked")).toHaveCount(2);
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with scripts" : "without scripts", () => {
    test.use({ javaScriptEnabled });

    test("a role that was saved can be unticked after Back", async ({ page }) => {
      const id = await openMember(page);
      await page.getByLabel("Flight Operator").check();
      await submit(page, "Save");
      await goBack(page);
      await expect(page.getByLabel("Flight Operator")).toBeChecked();
      await page.getByLabel("Flight Operator").uncheck();
      await submit(page, "Save");
      await expect(page.getByRole("status")).toHaveText("Saved.");
      expect(await changesOf(id)).toEqual(["UPDATED roleIds", "UPDATED roleIds"]);
    });

    test("Save after a colleague's save and Back claims nothing", async ({ page }) => {
      const id = await openMember(page);
      await page.getByLabel("Remarks").fill("Mine");
      await submit(page, "Save");
      await update(id, { remarks: "Theirs" });
      await goBack(page);
      await expect(page.getByLabel("Remarks")).toHaveValue("Theirs");
      await submit(page, "Save");
      await expect(page.getByRole("status")).toHaveText("Nothing was changed.");
    });

    test("Back after an erasure shows nothing personal", async ({ page }) => {
      await openMember(page, { friendlyName: "Leaving Member", remarks: "Leaving note" });
      await page.getByLabel("Member number").fill(unique("leaving"));
      await follow(page, "Delete");
      await press(page, "Delete");
      await follow(page, "Erase for good");
      await submit(page, "Erase for good");
      for (let steps = 0; steps < 4; steps++) {
        await goBack(page);
        await expect(page.getByRole("heading", { level: 1 })).toContainText("Erased");
        expect(await page.content()).not.toMatch(/leaving/i);
      }
    });

    test("Back after signing out shows no user name", async ({ page }) => {
      await signIn(page, "clubadmin");
      await submit(page, "Sign out");
      for (let steps = 0; steps < 2; steps++) {
        await goBack(page);
        await expect(page.getByLabel("User name")).toHaveValue("");
      }
    });

    test("typing stays through the pages of the history", async ({ page }) => {
      const id = await openMember(page);
      for (let i = 0; i < 16; i++) await update(id, { remarks: `Note ${i}` });
      await reload(page);
      await page.getByLabel("Remarks").fill("Typed");
      for (const link of ["Older", "Newest"]) {
        await Promise.all([page.waitForEvent("load"), follow(page, link)]);
        await expect(page.getByLabel("Remarks")).toHaveValue("Typed");
      }
      expect(await changesOf(id)).toHaveLength(16);
    });
  });
}

test("the next person finds neither the user name nor the typing of the last", async ({ page }) => {
  const [userName, password] = [unique("last"), "thermals over the ridge"];
  const id = await createUser({ userName });
  await graphql(`mutation { setPassword(id: "${id}", newPassword: "${password}") { __typename } }`);
  await page.goto(`${root}/sign-in?name=${userName}`);
  for (const typed of ["a slip of the finger", password]) {
    await page.getByLabel("Password").fill(typed);
    await submit(page, "Sign in");
  }
  await page.getByLabel("Name", { exact: true }).fill("Typed by the last");
  await page.request.post(`${root}/sign-out`, { maxRedirects: 0 });
  for (let steps = 0; steps < 2; steps++) {
    await goBack(page);
    await expect(page.getByLabel("User name")).toHaveValue("");
  }
  await signIn(page, "clubadmin");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Members");
  await expect.poll(() => page.evaluate(() => JSON.stringify(sessionStorage))).not.toContain("last");
});

test("typing in one form stays when another of the page is sent", async ({ page }) => {
  const names = [unique("First"), unique("Second")];
  for (const name of names) await graphql(`mutation { createRole(name: "${name}") { __typename } }`);
  await signIn(page, "admin");
  await page.goto(`${root}/roles`);
  const [first, second] = names.map((name) => page.locator(`form:has([value^="${name}"])`));
  await first.getByRole("textbox").fill(`${names[0]} typed`);
  await second.getByRole("textbox").fill(`${names[1]} renamed`);
  await second.getByRole("button", { name: "Rename" }).click();
  await expect(page.getByRole("status")).toHaveText("Saved.");
  await expect(page.locator("[data-unsaved] [name=name]")).toHaveValue(`${names[0]} typed`);
});

test("Cancel leads back to the search", async ({ page }) => {
  await signIn(page, "clubadmin");
  await page.getByLabel("Search").fill("pilot");
  await expect(page).toHaveURL(/q=pilot/);
  for (const link of ["Add a member", "Upload the member list"]) {
    await Promise.all([page.waitForEvent("load"), follow(page, link)]);
    await follow(page, "Cancel");
    await expect(page.getByLabel("Search")).toHaveValue("pilot");
  }
});

for (const locale of ["fr-CH", "it-CH"]) {
  test(`restoring and erasing many fits a phone: ${locale}`, async ({ browser }) => {
    const page = await (await browser.newContext({ locale, viewport: { width: 360, height: 740 } })).newPage();
    const word = crypto.randomUUID().slice(0, 8);
    const ids = [await createUser({ userName: `${word}-a`, memberNumber: word }), await createUser({ userName: `${word}-b` })];
    await act("deleteUser", ids[0]);
    await newMember({ memberNumber: word });
    // An administrator has one choice of members at a time, so tests that run side by side cannot share one.
    const administrator = await memberWith({ roleIds: [await idOfRole("ClubAdministrator")] });
    await page.goto(`${root}/sign-in?next=${encodeURIComponent(`/users?show=never&q=${word}-`)}`);
    await page.locator("#userName").fill(administrator.userName);
    await page.locator("#password").fill(password);
    await page.keyboard.press("Enter");
    const confirm = () => Promise.all([page.waitForEvent("load"), page.locator("main .primary").click()]);
    async function choose(action: string): Promise<void> {
      await page.locator("[name=all]").check();
      await Promise.all([page.waitForEvent("load"), page.locator(`[value=${action}]`).click()]);
      await expectFitsAPhone(page, `${action}-${locale}`);
      await confirm();
      await expectFitsAPhone(page, `${action}-done-${locale}`);
    }
    await page.locator("[name=roleId]").selectOption("92750a21-9bcd-ffff-2343-23b44724019b");
    await choose("add-role");
    const menu = await page.locator("[name=roleId]").evaluate((select) => [select.scrollWidth, select.clientWidth]);
    expect(menu[0]).toBeLessThanOrEqual(menu[1]);
    await page.goto(`${root}/users?show=deleted&q=${word}-`);
    await choose("restore");
    await expect(page.locator("#news")).toContainText(`${word}-a`);
    await page.goto(`${root}/users/${ids[0]}`);
    await expectFitsAPhone(page, `restored-${locale}`);
    for (const id of ids) await act("deleteUser", id);
    await page.goto(`${root}/users?show=deleted&q=${word}-`);
    await choose("erase");
    expect((await changesOf(ids[1])).at(-1)).toBe("ERASED");
  });
}
