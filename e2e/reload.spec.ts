import { expect, test } from "@playwright/test";
import { changesOf, newMember, unique } from "./members";
import { expectFitsAPhone, follow, goBack, linksMailedTo, press, reload, root, signIn, submit } from "./pages";
import { createUser, graphql, update } from "./service";

test.use({ viewport: { width: 360, height: 740 } });

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with scripts" : "without scripts", () => {
    test.use({ javaScriptEnabled });

    test("Back and Save bring back neither a state, a role nor a remark", async ({ page }) => {
      const id = await newMember({ roleIds: ["187a8729-92bc-2932-ac83-15f14724019b"] });
      await signIn(page, "clubadmin");
      await page.goto(`${root}/users/${id}`);
      await page.getByLabel("Remarks").fill("Mine");
      await press(page, "Disable");
      await expect(page.getByRole("status")).toHaveText("Saved. The account was disabled.");
      await update(id, { roleIds: [], remarks: "Theirs" });
      await goBack(page);
      await page.getByLabel("Name", { exact: true }).fill("Renamed");
      await press(page, "Save");
      await expect(page.getByRole("status")).toHaveText("Saved.");
      expect((await changesOf(id)).slice(3)).toEqual(["UPDATED friendlyName"]);
    });
  });
}

test("a draft that comes back does not overwrite what someone else has saved meanwhile", async ({ page }) => {
  const id = await newMember();
  await signIn(page, "clubadmin");
  await page.goto(`${root}/users/${id}`);
  await page.getByLabel("Remarks").fill("Mine");
  await page.getByLabel("Flight Operator").check();
  await update(id, { remarks: "Theirs", addRoleIds: ["02ae20ad-c15d-4e1c-b9f6-96c36d633cda"] });
  await reload(page);
  await press(page, "Save");
  await expect(page.getByLabel("Remarks")).toHaveAccessibleDescription(/“Theirs”/);
  await press(page, "Save");
  await expect(page.getByRole("status")).toHaveText("Saved.");
  await expect(page.getByLabel("Flight Operator")).toBeChecked();
  await expect(page.getByLabel("Sample Role 1")).toBeChecked();
});

test("a refused form keeps all its typing through a reload, and a button that leads away saves it", async ({ page }) => {
  const id = await newMember();
  await signIn(page, "clubadmin");
  await page.goto(`${root}/users/${id}`);
  await page.getByLabel("Remarks").fill("Typed first");
  await page.getByLabel("Email", { exact: true }).fill("no address");
  await press(page, "Save");
  await expect(page.getByRole("alert")).toBeVisible();
  await page.getByLabel("Email", { exact: true }).fill("right@example.org");
  await reload(page);
  await follow(page, "Delete");
  await follow(page, "Cancel");
  await expect(page.getByLabel("Remarks")).toHaveValue("Typed first");
  expect(await changesOf(id)).toEqual(["UPDATED notificationEmail remarks"]);
});

for (const isForgotten of [false, true]) {
  test(`after a conflict and a reload${isForgotten ? " that comes late" : ""}, Save saves`, async ({ page }) => {
    const id = await newMember();
    await signIn(page, "clubadmin");
    await page.goto(`${root}/users/${id}`);
    await page.getByLabel("Remarks").fill("Mine");
    await update(id, { remarks: "Theirs" });
    await submit(page, "Save");
    await expect(page.getByLabel("Remarks")).toHaveAccessibleDescription(/“Theirs”/);
    // The service keeps what was typed only until the session's next form.
    if (isForgotten) await page.request.post(`${root}/users/${id}`, { form: { once: "another form" } });
    await reload(page);
    await expect(page.locator("[data-unsaved] textarea")).toHaveValue("Mine");
    await expect(page.getByRole("status")).toHaveCount(0);
    await expectFitsAPhone(page, "unsaved");
    await submit(page, "Save");
    await expect(page.getByRole("status")).toHaveText("Saved.");
    await expect(page.getByLabel("Remarks")).toHaveValue("Mine");
  });
}

test("a question, and a member who was moved away, keep the typing through a reload", async ({ page }) => {
  const id = await newMember();
  await signIn(page, "clubadmin");
  await page.goto(`${root}/users/${id}`);
  await page.getByLabel("Remarks").fill("A long story");
  await page.getByLabel("The email is confirmed").uncheck();
  await submit(page, "Save");
  await reload(page);
  await expect(page.getByLabel("Remarks")).toHaveValue("A long story");
  await update(id, { clubId: "c1000000-0000-4000-8000-000000000002" });
  await press(page, "Save");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Nothing was saved");
  await expectFitsAPhone(page, "moved-away");
  await reload(page);
  await expect(page.getByRole("main")).toContainText("A long story");
});

test("the link to a new address waits for its member's sign-in", async ({ page }) => {
  const [userName, password] = [unique("mover"), "thermals over the ridge"];
  const id = await createUser({ userName });
  await graphql(`mutation { setPassword(id: "${id}", newPassword: "${password}") { __typename } }`);
  await signIn(page, userName, password);
  await page.goto(`${root}/address`);
  await page.getByLabel("New email").fill(`${userName}@example.org`);
  await page.getByLabel("Present password").fill(password);
  await submit(page, "Send the link");
  await submit(page, "Sign out");
  await page.goto((await linksMailedTo(`${userName}@example.org`))[0]);
  await expect(page.getByRole("status")).toContainText("Sign in first");
  await expectFitsAPhone(page, "link-waits");
  await page.getByLabel("Password").fill(password);
  await press(page, "Sign in");
  await press(page, "Confirm the address");
  await expect(page.getByRole("status")).toHaveText("Your address is confirmed.");
});

test("the list says when it is not up to date, and a late download asks for the sign-in", async ({ page, context }) => {
  await newMember({ friendlyName: "Long".repeat(25) });
  await signIn(page, "clubadmin");
  await context.setOffline(true);
  await page.getByLabel("Status").selectOption("Disabled");
  await expect(page.locator("#offline")).toBeVisible();
  await expect(page.getByRole("link", { name: "Download as CSV" })).toHaveCount(0);
  await context.setOffline(false);
  await expectFitsAPhone(page, "offline");
  await page.getByLabel("Status").selectOption("Invitation not yet used");
  await expect(page.locator("#offline")).toBeHidden();
  expect((await page.getByLabel("Status").boundingBox())?.width).toBeGreaterThan(300);

  await page.goto(`${root}/users?q=l`);
  await page.request.post(`${root}/sign-out`, { maxRedirects: 0 });
  await follow(page, "Download as CSV");
  await page.getByLabel("User name").fill("clubadmin");
  await page.getByLabel("Password").fill("demo-password");
  await press(page, "Sign in");
  await expect(page.getByLabel("Search")).toHaveValue("l");
  await page.goto(`${root}/users?q=LongLong`);
  await expectFitsAPhone(page, "long-name");
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.screenshot({ path: "test-results/long-name-wide.png" });
  expect((await page.locator("tbody .name").first().boundingBox())?.width).toBeLessThan(1280 / 3);
});
