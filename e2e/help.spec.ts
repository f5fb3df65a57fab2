import { expect, test } from "@playwright/test";
import { api } from "./service";

test("Swagger UI lists the legacy routes and calls one, with nothing from outside", async ({ page }) => {
  const outside: string[] = [];
  await page.route((url) => url.origin !== api, (route) => {
    outside.push(route.request().url());
    return route.abort();
  });
  await page.goto(`${api}/help`);
  await expect(page.getByText("Update a user.")).toBeVisible();
  await page.screenshot({ path: "test-results/help.png" });

  await page.getByRole("button", { name: "Authorize", exact: true }).click();
  await page.getByLabel("username:").fill("admin");
  await page.getByLabel("password:").fill("demo-password");
  await page.getByRole("button", { name: "Apply given OAuth2 credentials" }).click();
  await expect(page.getByRole("heading", { name: "Authorized" })).toBeVisible();
  await page.getByRole("button", { name: "Close" }).last().click();
  await page.getByText("Read the caller's user.").click();
  await page.getByRole("button", { name: "Try it out" }).click();
  await page.getByRole("button", { name: "Execute" }).click();
  await expect(page.locator(".live-responses-table")).toContainText(`"UserName": "admin"`);
  expect(outside).toEqual([]);
});
