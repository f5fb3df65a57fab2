import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, test } from "@playwright/test";
import { newMember } from "./members";
import { expectFitsAPhone, follow, press, reload, signIn, submit } from "./pages";

test.use({ viewport: { width: 375, height: 740 } });

test("a webhook is added, fails, is mended, gets a new secret and is deleted", async ({ page }) => {
  let [status, taken] = [500, 0];
  const receiver = createServer((_, answer) => {
    if (status === 204) taken++;
    answer.writeHead(status).end();
  }).listen(0, "127.0.0.1");
  await once(receiver, "listening");

  await signIn(page, "admin");
  await follow(page, "Webhooks");
  await page.getByLabel("URL").fill(`http://127.0.0.1:${(receiver.address() as AddressInfo).port}/hooks/a-rather-long-path/of-the-mailing-list`);
  await submit(page, "Add the webhook");
  const secret = await page.locator("#secret").innerText();
  await expectFitsAPhone(page, "webhook-secret");

  await submit(page, "Send a test");
  await expect(page.getByRole("alert")).toHaveText("The test has failed. The receiver answered with the status 500.");
  await newMember();
  await expect(async () => {
    await reload(page);
    await expect(page.getByText("Failing")).toBeVisible({ timeout: 200 });
  }).toPass();
  await expectFitsAPhone(page, "webhook-failing");
  await follow(page, "Members");
  await follow(page, "1 webhook does not work.");
  status = 204;
  await submit(page, "Send a test");
  await expect(page.getByRole("status")).toHaveText("The receiver has taken the test.");
  await expect.poll(() => taken).toBe(2);

  await submit(page, "Make a new secret");
  await submit(page, "Cancel");
  await submit(page, "Make a new secret");
  await submit(page, "Make a new secret");
  await expect(page.locator("#secret")).toContainText("whsec_");
  await expect(page.locator("#secret")).not.toHaveText(secret);

  await submit(page, "Delete");
  await press(page, "Delete");
  await expect(page.getByRole("status")).toHaveText("The webhook was deleted.");
  await expect(page.getByRole("button", { name: "Send a test" })).toHaveCount(0);
  receiver.close().closeAllConnections();
});
