import { type Page, expect, test } from "@playwright/test";
import { reload } from "./pages";
import { api, graphql, update } from "./service";

const cdn = "https://cdn.jsdelivr.net/**";

async function serveCDNFromPackages(page: Page): Promise<void> {
  await page.route(cdn, (route) => {
    const file = new URL(route.request().url()).pathname.replace(/^\/npm\/([^@]+)@[^/]+/, "node_modules/$1");
    return route.fulfill({ path: file, headers: { "Access-Control-Allow-Origin": "*" } });
  });
}

const stored = (page: Page) => page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));

/** Replaces the text of one of GraphiQL's editors. */
async function type(page: Page, editor: string, text: string): Promise<void> {
  await page.locator(`${editor} .graphiql-editor:not(.hidden) .CodeMirror`).click();
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(text);
}

test("GraphiQL runs the update at the first click, signs in, subscribes, and keeps its tabs but no token", async ({ page }) => {
  const problems: string[] = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  await serveCDNFromPackages(page);
  await page.goto(api);
  const run = page.locator(".graphiql-execute-button");
  const result = page.locator(".result-window");

  await expect(page.locator(".graphiql-query-editor")).toContainText("updateUser");
  await run.click();
  await expect(result).toContainText(/"remarks": "Cleared for cross-country"/);
  await page.screenshot({ path: "test-results/graphiql.png" });

  for (const [tab, answer] of [["ListUsers", /"totalCount"/], ["CreateUser", /Demo Gliding Club/], ["InviteUser", /"notificationEmail"/]] as const) {
    await page.getByRole("button", { name: tab }).click();
    await run.click();
    await expect(result).toContainText(answer);
  }

  await page.getByRole("button", { name: "MergeAndConflict" }).click();
  await run.click();
  await expect(result).toContainText(/"merged".*"remarks": "Winch only",.*"personId": "11111111-/s);

  const banner = page.getByRole("banner");
  await expect(banner).toContainText("Signed in as System Administrator (admin), with the demo's token.");
  await page.getByRole("button", { name: "SignIn" }).click();
  await run.click();
  await expect(banner).toContainText("Signed in as Club Administrator (clubadmin).");

  await page.getByRole("button", { name: "WatchChanges" }).click();
  await Promise.all([page.waitForResponse("**/graphql"), run.click()]);
  await graphql(`mutation { updateUser(id: "de000000-0000-4000-8000-000000000002", input: { remarks: "Watched" }) { user { id } } }`);
  await expect(result).toContainText(/"after": "Watched"/);
  await run.click();

  await page.getByRole("button", { name: "Show Documentation Explorer" }).click();
  await expect(page.locator(".graphiql-doc-explorer")).toContainText("UpdateUserInput");
  expect(problems).toEqual([]);

  await page.getByRole("button", { name: "New tab" }).click();
  await type(page, ".graphiql-query-editor", "query Mine($search: String) { users(search: $search) { totalCount } }");
  await type(page, ".graphiql-editor-tool", `{"search": "kept"}`);
  await expect.poll(() => stored(page)).toContain("kept");
  await page.getByRole("button", { name: "Headers" }).click();
  await type(page, ".graphiql-editor-tool", `{"Authorization": "Bearer typed-by-hand"}`);
  await expect(async () => {
    await run.click();
    await expect(result).toContainText("UNAUTHENTICATED", { timeout: 1000 });
  }).toPass();
  expect(await stored(page)).not.toMatch(/demo-password|typed-by-hand|[A-Z2-7]{52}/);

  await reload(page);
  await expect(banner).toContainText("Not signed in");
  await expect(page.locator(".graphiql-query-editor")).toContainText("query Mine");
  await expect(page.locator(".graphiql-editor-tool")).toContainText("kept");
  await expect(page.getByRole("tab")).toHaveCount(8);
  await page.getByRole("button", { name: "SignIn" }).click();
  await run.click();
  await expect(banner).toContainText("(clubadmin)");
});

test("the merge example runs twice, and tabs come back without their secrets", async ({ page }) => {
  await page.route(cdn, (route) => route.abort());
  await page.goto(api);
  const [query, variables] = [page.getByLabel("Query"), page.getByLabel("Variables")];

  await page.getByRole("button", { name: "MergeAndConflict" }).click();
  for (let run = 0; run < 2; run++) {
    await page.getByRole("button", { name: "Run" }).click();
    await expect(page.getByLabel("Result")).toContainText("merged");
    expect(JSON.parse(await page.getByLabel("Result").innerText()).data).toMatchObject({
      merged: { user: { remarks: "Winch only", personId: expect.stringMatching(/^11111111-/) } },
      conflict: {
        userErrors: [{ reason: "FIELD_CHANGED", text: expect.stringMatching(/^Remarks: /) }],
        current: { remarks: "Winch only" },
      },
    });
    await reload(page);
  }

  for (const [typedQuery, typedVariables] of [
    [`mutation { signIn(userName: "a", password: "s3cret") { token } }`, ""],
    [`mutation { signIn(password: "half \\" s3cret`, ""],
    [`mutation { signIn(password: """two\ns3cret""", code: s3cret) } # or s3cret`, ""],
    [`mutation { signIn(password: 'my s3cret') }`, ""],
    [`mutation($p: String!) { changePassword(newPassword: $p) }`, `{"p": "s3cret"}`],
    ["", `{"password": "s3cret`],
    ["# Bearer s3cret", ""],
    ["# fls_api_s3cret", `{"note": "${"SECRET".repeat(8)}"}`],
  ]) {
    await query.fill(typedQuery);
    await variables.fill(typedVariables);
    expect(await stored(page), typedQuery).not.toMatch(/s3cret|SECRET/);
  }

  await query.fill(`mutation Own($p: String!) { signIn(userName: "a", password: $p) { token } }`);
  await variables.fill(`{"p": "s3cret"}`);
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Forget the token" }).click()]);
  await expect(query).toHaveValue(`mutation Own($p: String!) { signIn(userName: "", password: $p) { token } }`);
  await expect(variables).toHaveValue(/"p": ""/);

  page.on("dialog", (dialog) => void dialog.accept());
  await page.getByRole("button", { name: "Reset the tabs" }).click();
  await expect(query).toHaveValue(/mutation UpdateUser/);
  await expect(page.getByRole("button", { name: "MergeAndConflict" })).toBeVisible();
});

test("the editor takes over when the CDN is blocked", async ({ page }) => {
  await page.route(cdn, (route) => route.abort());
  await page.goto(api);
  const run = page.getByRole("button", { name: "Run" });
  const result = page.getByLabel("Result");

  await expect(page.getByRole("status")).toContainText("built-in editor");
  await run.click();
  await expect(result).toContainText(`"remarks": "Cleared for cross-country"`);
  await page.screenshot({ path: "test-results/editor.png" });

  await page.getByLabel("Token", { exact: true }).fill("wrong");
  await run.click();
  await expect(result).toContainText("UNAUTHENTICATED");

  await page.getByRole("button", { name: "SignIn" }).click();
  await run.click();
  await expect(page.getByLabel("Token", { exact: true })).toHaveValue(/^\w{52}$/);

  await page.getByLabel("Variables").fill(`{"userName": "nobody", "password": "wrong"}`);
  await run.click();
  await expect(page.getByRole("banner")).toContainText("Not signed in");
  await reload(page);
  await expect(page.getByRole("banner")).toContainText("Not signed in");

  await page.getByLabel("Variables").fill("{");
  await run.click();
  await expect(result).toContainText("The variables are not JSON");
});

test("an API token leaves the sign-in alone, and a subscription lists its events until it is stopped", async ({ page }) => {
  await page.route(cdn, (route) => route.abort());
  await page.goto(api);
  const run = page.getByRole("button", { name: "Run" });
  const result = page.getByLabel("Result");
  for (const [password, answer] of [["wrong", "INVALID"], ["demo-password", "fls_api_"]]) {
    await page.getByLabel("Query").fill(`mutation { createApiToken(name: "tried", password: "${password}") { token userErrors { code } } }`);
    await run.click();
    await expect(result).toContainText(answer);
    await expect(page.getByLabel("Token", { exact: true })).toHaveValue("demo");
  }

  await page.getByRole("button", { name: "WatchChanges" }).click();
  await Promise.all([page.waitForResponse("**/graphql"), run.click()]);
  for (const personId of [crypto.randomUUID(), null]) await update("de000000-0000-4000-8000-000000000002", { personId, remarks: `With ${personId}` });
  await expect(result).toContainText(/"after": "With null".*"after": "With \w+-/s);
  await page.getByRole("button", { name: "Stop" }).click();
  await expect(page.getByRole("button", { name: "Stop" })).toBeHidden();
});

test("the editor works while the CDN hangs", async ({ page }) => {
  await page.route(cdn, () => {});
  await page.goto(api, { waitUntil: "domcontentloaded" });
  await expect(page.getByLabel("Query")).toHaveValue(/updateUser/);
  await page.getByRole("button", { name: "Run" }).click();
  await expect(page.getByLabel("Result")).toContainText("sample string 6");
});

test("Back does not restore a sign-in", async ({ page }) => {
  await serveCDNFromPackages(page);
  await page.goto(api);
  await page.getByRole("button", { name: "SignIn" }).click();
  await page.locator(".graphiql-execute-button").click();
  await expect(page.getByRole("banner")).toContainText("Signed in as Club Administrator");

  await page.goto(`${api}/console/`);
  await page.goBack({ waitUntil: "commit" });
  await expect(page.getByRole("banner")).toContainText("Not signed in");
});
