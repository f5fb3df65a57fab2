import { AxeBuilder } from "@axe-core/playwright";
import { type Page, expect, test } from "@playwright/test";
import { follow, linksMailedTo, press, root, signIn } from "./pages";
import { createUser, graphql, update } from "./service";

async function openNewestMail(page: Page, address: string): Promise<void> {
  const mail = page.getByRole("article").filter({ hasText: address }).first();
  await expect(async () => {
    await page.goto(`${root}/mailbox`);
    await expect(mail).toBeVisible({ timeout: 200 });
  }).toPass();
  await mail.getByRole("link").click();
}

async function choosePassword(page: Page, password: string): Promise<void> {
  await page.getByLabel("New password").fill(password);
  await page.getByLabel("The same again").fill(password);
  await page.keyboard.press("Enter");
}

test.describe("without scripts", () => {
  test.use({ javaScriptEnabled: false });

  test("a member is invited, chooses a password through the mail, and signs in", async ({ page }) => {
    await signIn(page, "clubadmin");
    await follow(page, "Add a member");
    await page.getByLabel("Name", { exact: true }).fill("Winch Driver");
    await page.getByLabel("User name").fill("PILOT");
    await page.getByLabel("Email").fill("no address");
    await page.getByLabel("Flight Operator").check();
    await press(page, "Create and invite");
    await expect(page.getByLabel("User name")).toHaveAccessibleDescription("Another user already has this name.");
    await expect(page.getByLabel("Email")).toHaveAccessibleDescription("This is not a valid email address.");
    await page.getByLabel("User name").fill("winch");
    await page.getByLabel("Email").fill("winch@example.org");
    await press(page, "Create and invite");
    await expect(page.getByRole("status")).toHaveText("The invitation is on its way.");
    await press(page, "Sign out");

    const referrers: string[] = [];
    page.on("request", (request) => referrers.push(request.headers().referer ?? ""));
    await openNewestMail(page, "winch@example.org");
    await choosePassword(page, "short");
    await expect(page.getByLabel("New password")).toHaveAccessibleDescription("A password needs at least 8 characters.");
    await choosePassword(page, "a long password");
    await expect(page.getByRole("status")).toContainText("Your password is set.");
    expect(referrers.join()).not.toContain("code=");
    await expect(page.getByLabel("User name")).toHaveValue("winch");
    await signIn(page, "winch", "a long password");
    await expect(page.getByRole("heading", { level: 1 })).toContainText("Winch Driver");
    await expect(page.getByRole("region", { name: "Details" })).toContainText("Flight Operator");
  });

  test("a lost password, a forced change, and signing out everywhere", async ({ page }) => {
    const id = await createUser({ userName: "forgetful", notificationEmail: "forgetful@example.org" });
    await page.goto(root);
    await follow(page, "Lost your password?");
    await page.getByLabel("User name or email").fill("Forgetful");
    await press(page, "Send the link");
    await openNewestMail(page, "forgetful@example.org");
    await choosePassword(page, "a long password");
    await expect(page.getByRole("status")).toBeVisible();

    await update(id, { forcePasswordChangeNextLogon: true });
    await signIn(page, "forgetful", "a long password");
    await follow(page, "My profile");
    await expect(page).toHaveURL(`${root}/password`);
    await page.getByLabel("Present password").fill("a long password");
    await choosePassword(page, "an even longer one");
    await expect(page.getByRole("status")).toHaveText("Your password was changed.");
    await press(page, "Sign out everywhere");
    await expect(page.getByRole("status")).toHaveText("You are signed out.");
  });

  test("a conflict shows both values and loses no typing, and a change can be undone", async ({ page }) => {
    const id = await createUser({ userName: "contested" });
    await signIn(page, "clubadmin");
    await page.goto(`${root}/users/${id}`);
    await page.getByLabel("Remarks").fill("Mine");
    await page.getByLabel("Name", { exact: true }).fill("Also typed");
    await update(id, { remarks: "Theirs", notificationEmail: "theirs@example.org" });
    await press(page, "Save");
    await expect(page.getByLabel("Remarks")).toHaveValue("Mine");
    await expect(page.getByLabel("Remarks")).toHaveAccessibleDescription(/“Theirs”/);
    await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Also typed");
    await press(page, "Save");
    await expect(page.getByRole("status")).toHaveText("Saved.");
    await expect(page.getByLabel("Email", { exact: true })).toHaveValue("theirs@example.org");

    await page.getByLabel("Flight Operator").check();
    await page.getByLabel("State").selectOption("Locked");
    await press(page, "Save");
    const newest = page.getByRole("region", { name: "History" }).getByRole("listitem").first();
    await expect(newest).toContainText(/Roles:\s*nothing → Flight Operator\s*State:\s*Active → Locked/);
    await newest.getByRole("button", { name: "Undo" }).click();
    await expect(page.getByRole("status")).toHaveText("The change was undone.");
    await expect(page.getByLabel("Flight Operator")).not.toBeChecked();
    await expect(page.getByLabel("Remarks")).toHaveValue("Mine");
  });

  test("an account is blocked, disabled, deleted, restored and erased", async ({ page }) => {
    const id = await createUser({ userName: "leaver", friendlyName: "Leaving Member" });
    for (let i = 0; i < 5; i++) await graphql(`mutation { signIn(userName: "leaver", password: "wrong") { token } }`);
    await signIn(page, "clubadmin");
    await page.goto(`${root}/users?show=blocked&q=leaver`);
    await follow(page, "Leaving Member");
    const title = page.getByRole("heading", { level: 1 });
    for (const [button, status] of [["Lift the block", "No password"], ["Disable", "Disabled"], ["Activate", "No password"]]) {
      await press(page, button);
      await expect(title).toContainText(status);
    }
    await press(page, "Hand over a password link");
    await expect(page.getByLabel("Link")).toHaveValue(new RegExp(`^${root}/choose-password\\?userid=${id}&code=\\w+$`));
    await follow(page, "Back");
    await follow(page, "Delete");
    await press(page, "Delete");
    await press(page, "Restore");
    await follow(page, "Delete");
    await press(page, "Delete");
    await follow(page, "Erase for good");
    await expect(title).toHaveText("Erase Leaving Member for good?");
    await press(page, "Erase for good");
    await expect(title).toContainText("Erased");
    await expect(page.getByRole("main")).not.toContainText(/leav/i);
  });
});

test("the reason for a refusal is in view, also below a field at the window's edge", async ({ page }) => {
  const id = await createUser({ userName: "at-the-edge" });
  await signIn(page, "clubadmin");
  await page.goto(`${root}/users/${id}`);
  await page.getByLabel("Remarks").fill("Mine");
  await update(id, { remarks: "Theirs" });
  // The window ends within the field, so that the browser sees no need to scroll.
  const top = await page.getByLabel("Remarks").evaluate((field) => field.getBoundingClientRect().top + scrollY);
  await page.setViewportSize({ width: 1280, height: Math.round(top) + 140 });
  await press(page, "Save");
  await expect(page.getByText("someone else has set this to “Theirs”")).toBeInViewport();
});

test("each role meets its limits", async ({ page }) => {
  const [admin, otheradmin] = [1, 4].map((n) => `${root}/users/de000000-0000-4000-8000-00000000000${n}`);
  const statuses = async (...paths: string[]) => Promise.all(paths.map(async (path) => (await page.request.get(path)).status()));
  const controls = () => page.locator("main :is(input:not([type=hidden]), select, textarea)").evaluateAll((all) => [...new Set(all.map((c) => c.getAttribute("name")))]);

  await signIn(page, "pilot");
  const own = await graphql<{ signIn: { user: { editableFields: string[] } } }>(
    `mutation { signIn(userName: "pilot", password: "demo-password") { user { editableFields } } }`,
  );
  // The email has a page of its own.
  expect([...(await controls()), "notificationEmail"].sort()).toEqual(own.signIn.user.editableFields.sort());
  expect(await controls()).not.toContain("userName");
  expect(await statuses(`${root}/users`, `${root}/users.csv`, `${root}/users/new`, `${root}/activity`, `${root}/clubs`, admin)).toEqual([403, 403, 403, 403, 403, 404]);

  await signIn(page, "clubadmin");
  expect(await statuses(`${root}/users`, `${root}/clubs`, otheradmin, `${admin}/delete`)).toEqual([200, 403, 404, 403]);
  await page.goto(admin);
  expect(await controls()).toEqual([]);
  const id = await createUser({ userName: "mover" });
  await page.goto(`${root}/users/${id}`);
  expect(await controls()).not.toContain("clubId");
  await expect(page.getByLabel("System Administrator")).toHaveCount(0);

  await signIn(page, "admin");
  await follow(page, "Clubs");
  await page.getByLabel("New club").fill("Zugspitze");
  await press(page, "Add the club");
  await page.getByLabel("Name of the club").last().fill("Zugspitze Soaring");
  await page.getByRole("button", { name: "Rename" }).last().click();
  await page.goto(`${root}/users/${id}`);
  await page.getByLabel("Club", { exact: true }).selectOption("Zugspitze Soaring");
  await press(page, "Save");
  await expect(page.getByRole("region", { name: "History" })).toContainText("Demo Gliding Club → Zugspitze Soaring");
});

test("a name made of HTML stays text, in the list as you type and in the live activity", async ({ page }) => {
  const name = `"><img src=x onerror=alert(1)><script>alert(2)</script>`;
  const problems: string[] = [];
  page.on("dialog", (dialog) => problems.push(dialog.message()));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  await signIn(page, "clubadmin");
  await follow(page, "Activity");
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
  await createUser({ userName: name, remarks: `</textarea>${name}` });
  await expect(page.getByRole("listitem").first()).toContainText(name);

  await follow(page, "Members");
  await page.getByLabel("Search").pressSequentially("ONERROR alert(1) <img");
  await expect(page.getByRole("row")).toHaveCount(2);
  await expect(page).toHaveURL(/q=ONERROR/);
  await follow(page, name);
  await expect(page.getByLabel("User name")).toHaveValue(name);
  await expect(page.getByLabel("Remarks")).toHaveValue(`</textarea>${name}`);
  await expect(page.locator("main img, main script")).toHaveCount(0);
  expect(problems).toEqual([]);
});

test.describe("with 700 users", () => {
  let member: string;

  test.beforeAll(async () => {
    // Labels by function, so that no name is a person's.
    const tasks = ["Launch Marshal", "Flugschüler", "Élève treuilliste", "Windenfahrer", "Instructor", "Kassenprüferin", "Werkstattleiter"];
    for (let i = 0; i < 700; i++) {
      const roleIds = i % 5 === 0 ? ["187a8729-92bc-2932-ac83-15f14724019b"] : [];
      const input = { friendlyName: `${tasks[i % 7]} ${i}`, notificationEmail: `member${i}@example.org`, accountState: i % 23 === 22 ? 10 : 1, roleIds };
      member = await createUser({ userName: `member${i}`, ...input });
    }
    await update(member, { remarks: "Check flight due in spring", roleIds: ["187a8729-92bc-2932-ac83-15f14724019b"] });
    await graphql(`mutation { inviteUser(id: "${member}") { __typename } }`);
  });

  test("the list keeps its search, order and page in the address", async ({ page }) => {
    await signIn(page, "clubadmin");
    await page.getByLabel("Search").fill("flugschueler");
    await expect(page.locator(".pager")).toContainText("1–25 of 100");
    await follow(page, "Name");
    await follow(page, "Next");
    await expect(page).toHaveURL(`${root}/users?down=1&page=2&q=flugschueler&sort=name`);
    await expect(page.locator(".pager")).toContainText("26–50 of 100");
    const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "Download as CSV")]);
    expect((await (await download.createReadStream()).toArray()).join("").match(/Flugschüler/g)).toHaveLength(100);
  });

  const looks = [
    { name: "desktop", viewport: { width: 1280, height: 800 }, colorScheme: "light", locale: "en-GB" },
    { name: "phone", viewport: { width: 375, height: 740 }, colorScheme: "dark", locale: "de-CH" },
  ] as const;
  for (const { name, ...look } of looks) {
    test(`axe finds nothing on any page, and none is too wide: ${name}`, async ({ browser }) => {
      test.setTimeout(180_000);
      const page = await (await browser.newContext(look)).newPage();
      async function check(label: string): Promise<void> {
        await page.waitForLoadState();
        await page.screenshot({ path: `test-results/console-${name}-${label}.png` });
        const { violations } = await new AxeBuilder({ page }).analyze();
        expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), label).toEqual([]);
        expect(await page.evaluate(() => document.documentElement.scrollWidth), label).toBe(look.viewport.width);
        await expect(page.locator("html")).toHaveAttribute("lang", look.locale.slice(0, 2));
      }
      async function visit(paths: Record<string, string>): Promise<void> {
        for (const [label, path] of Object.entries(paths)) {
          await page.goto(root + path);
          await check(label);
        }
      }

      await graphql(`mutation { inviteUser(id: "de000000-0000-4000-8000-000000000003") { __typename } }`);
      const [choose] = await linksMailedTo("member699@example.org");
      const [confirm] = await linksMailedTo("pilot@example.org");
      await visit({
        lost: "/lost-password", choose: choose.slice(root.length), confirm: confirm.slice(root.length), "bad-link": "/choose-password",
        mailbox: "/mailbox", missing: "/nothing", "sign-in": "/sign-in",
      });
      await page.locator("#userName").fill("admin");
      await page.locator("#password").fill("demo-password");
      await page.keyboard.press("Enter");
      await page.waitForURL("**/users");
      await visit({
        users: "/users?q=member", nobody: "/users?q=qqq", new: "/users/new", activity: "/activity", clubs: "/clubs", password: "/password", address: "/address",
        status: "/status", misuse: "/users/de000000-0000-4000-8000-000000000002/misuse?day=2020-01-01",
        profile: "/users/de000000-0000-4000-8000-000000000001", delete: `/users/${member}/delete`, user: `/users/${member}?done=saved`,
      });
      await page.locator("#userName").fill("pilot");
      await page.keyboard.press("Enter");
      await expect(page.locator("#userName")).toHaveAttribute("aria-invalid", "true");
      await check("refused");
      await page.locator("[formaction$=link]").click();
      await page.waitForURL("**/link");
      await check("link");
    });
  }
});
