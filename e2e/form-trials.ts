// Puts a form through what people do with forms. Each trial must end with exactly the intended change, a true message, and no lost typing.

import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { type Locator, type Page, expect, test } from "@playwright/test";
import { goBack, reload, root, signIn } from "./pages";
import { api, createUser, graphql } from "./service";

/** A system administrator who exists for one trial. */
export interface Visitor {
  id: string;
  userName: string;
  password: string;
}

export interface Form {
  /** Under the console's root. */
  path: string;
  /** Leads from there to the form, if it has no address of its own. */
  reach?: (page: Page) => Promise<void>;
  /** Values by label. A checkbox takes true or false. */
  typing?: Record<string, string | boolean>;
  /** The part of the page that holds the form, if the labels alone do not tell. */
  within?: (page: Page) => Locator;
  button: string;
  /** What the page says afterwards. */
  message: string | RegExp;
  /** Reads all that the form could change. */
  effect: () => Promise<unknown>;
  expected: unknown;
  /** Values by label that get the form refused, in place of those in `typing`. Only a form without fields has none. */
  mistake?: Record<string, string>;
  /** What a second tab gets that sends the same afterwards, where that differs. */
  again?: { message?: string | RegExp; expected?: unknown };
  /** Set for a first step that saves nothing, so that Back brings its typing back. */
  isKeptAfterSending?: boolean;
  /** What differs when the form is sent once more after Back. Without it, the same is sent again, as from a second tab. */
  change?: Partial<Form>;
}

async function newVisitor(): Promise<Visitor> {
  const userName = `visitor-${crypto.randomUUID()}`;
  const password = "a visitor's password";
  const id = await createUser({ userName, notificationEmail: `${userName}@example.org`, roleIds: ["56352545-2454-3453-2343-c74244653451"] });
  await graphql("mutation($id: UUID!, $password: String!) { setPassword(id: $id, newPassword: $password) { __typename } }", { id, password });
  return { id, userName, password };
}

const scope = (page: Page, form: Form) => form.within?.(page) ?? page.getByRole("main");
const control = (page: Page, form: Form, label: string) => scope(page, form).getByLabel(label, { exact: true });
const button = (page: Page, form: Form) => scope(page, form).getByRole("button", { name: form.button, exact: true }).first();

async function fill(page: Page, form: Form): Promise<void> {
  for (const [label, value] of Object.entries(form.typing ?? {})) {
    await (typeof value === "boolean" ? control(page, form, label).setChecked(value) : control(page, form, label).fill(value));
  }
}

/** A password must not come back, and is typed again. */
async function expectTypingIsBack(page: Page, form: Form): Promise<void> {
  for (const [label, value] of Object.entries(form.typing ?? {})) {
    const typed = control(page, form, label);
    if (typeof value === "boolean") {
      await expect(typed).toBeChecked({ checked: value });
    } else if ((await typed.getAttribute("type")) === "password") {
      await expect(typed).toHaveValue("");
      await typed.fill(value);
    } else {
      await expect(typed).toHaveValue(value);
    }
  }
}

/** What has come back must not look saved. Only the pages of a session can show stored values. */
async function expectMarks(page: Page, form: Form): Promise<void> {
  for (const label of Object.keys(form.typing ?? {})) {
    if ((await control(page, form, label).getAttribute("type")) === "password") continue;
    await expect(page.locator("[data-unsaved]").filter({ has: page.getByLabel(label, { exact: true }) })).toBeVisible();
    await expect(page.getByRole("button", { name: "Discard it" })).toBeVisible();
  }
}

async function expectOutcome(page: Page, form: Form, message = form.message, expected = form.expected): Promise<void> {
  await expect(page.getByRole("main")).toContainText(message);
  expect(await form.effect()).toEqual(expected);
}

/** Stands for a slow line: the service gets each form at once, and its answer is held back until `posts` forms have come. */
async function startSlowLine(): Promise<{ root: string; seen: () => number; holdUntil: (posts: number) => void; stop: () => void }> {
  let seen = 0;
  let posts = 0;
  const holdUntil = (count: number) => void ([seen, posts] = [0, count]);
  const held: (() => void)[] = [];
  const server = createServer((incoming, outgoing) => {
    if (incoming.method === "POST") seen++;
    const forwarded = request(api + incoming.url, { method: incoming.method, headers: incoming.headers }, (answer) => {
      const pass = () => answer.pipe(outgoing.writeHead(answer.statusCode ?? 502, answer.headers));
      if (incoming.method !== "POST") return void pass();
      held.push(pass);
      if (seen >= posts) held.splice(0).forEach((release) => setTimeout(release, 400));
    });
    incoming.pipe(forwarded);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const stop = () => server.close().closeAllConnections();
  return { root: `http://127.0.0.1:${(server.address() as AddressInfo).port}/console`, seen: () => seen, holdUntil, stop };
}

/** Declares the trials of one form. `prepare` runs for each, and makes what the form acts on. */
export function tryForm(name: string, access: "signed in" | "public", prepare: (visitor: Visitor) => Promise<Form>): void {
  async function begin(page: Page, base = root): Promise<[Form, Visitor]> {
    const visitor = await newVisitor();
    const form = await prepare(visitor);
    if (access === "signed in") await signIn(page, visitor.userName, visitor.password);
    await page.goto(base + form.path);
    await form.reach?.(page);
    await fill(page, form);
    return [form, visitor];
  }

  test.describe(name, () => {
    for (const javaScriptEnabled of [true, false]) {
      test(`a double click, ${javaScriptEnabled ? "with" : "without"} scripts`, async ({ browser }) => {
        const line = await startSlowLine();
        const context = await browser.newContext({ javaScriptEnabled });
        const page = await context.newPage();
        const [form] = await begin(page, line.root);
        line.holdUntil(javaScriptEnabled ? 1 : 2);
        await button(page, form).scrollIntoViewIfNeeded();
        const box = (await button(page, form).boundingBox())!;
        const click = () => page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
        await click();
        await expect.poll(line.seen, { intervals: [20] }).toBe(1);
        await click();
        await expectOutcome(page, form);
        await context.close();
        line.stop();
      });
    }

    test("Back and reload", async ({ page }) => {
      const [form] = await begin(page);
      await reload(page);
      await expectTypingIsBack(page, form);
      await page.goto(`${root}/nothing`);
      await goBack(page);
      await expectTypingIsBack(page, form);
      await button(page, form).click();
      await expectOutcome(page, form);

      await goBack(page);
      await expect(() => page.reload()).toPass(); // The page that was left may itself lead on.
      await expect(page.locator("#done")).toHaveCount(0);
      const save = page.getByRole("button", { name: "Save", exact: true });
      if (await save.isVisible()) {
        await save.click();
        await expect(page.getByRole("status")).toHaveText("Nothing was changed.");
      }
      expect(await form.effect()).toEqual(form.expected);
    });

    test("save, Back, change, save", async ({ page }) => {
      const [form] = await begin(page);
      await button(page, form).click();
      await expectOutcome(page, form);
      await goBack(page);
      await expect(page.locator("#done, [data-unsaved]")).toHaveCount(form.isKeptAfterSending ? 1 : 0);
      const changed = { ...form, ...(form.change ?? form.again) };
      // A form that has done its work may be gone.
      if (!form.change && !(await button(page, form).isVisible())) return expect(await form.effect()).toEqual(form.expected);
      await fill(page, changed);
      await button(page, changed).click();
      await expectOutcome(page, changed);
    });

    test("leave, then Back", async ({ page }) => {
      const [form] = await begin(page);
      const before = await form.effect();
      await page.goto(`${root}/nothing`);
      await goBack(page);
      await expectTypingIsBack(page, form);
      const discard = page.getByRole("button", { name: "Discard it" });
      if (access === "signed in") await expectMarks(page, form);
      if (await discard.isVisible()) {
        await discard.click();
        await expect(page.locator("[data-unsaved]")).toHaveCount(0);
        for (const [label, value] of Object.entries(form.typing ?? {})) {
          const typed = control(page, form, label);
          await (typeof value === "boolean" ? expect(typed).toBeChecked({ checked: !value }) : expect(typed).not.toHaveValue(value));
        }
      }
      expect(await form.effect()).toEqual(before);
    });

    test("refuse, then reload", async ({ page }) => {
      const [form] = await begin(page);
      if (!form.typing) return expect(form.mistake).toBeUndefined();
      expect(form.mistake, "a form with fields needs a mistake").toBeDefined();
      const mistaken = { ...form, typing: { ...form.typing, ...form.mistake } };
      await fill(page, mistaken);
      await Promise.all([page.waitForEvent("load"), button(page, form).click()]);
      await expect(page.getByRole("alert")).toBeVisible();
      for (let reloads = 0; reloads < 2; reloads++) {
        await reload(page);
        await expectTypingIsBack(page, mistaken);
      }
      if (access === "signed in") await expectMarks(page, mistaken);
      await fill(page, form);
      await button(page, form).click();
      await expectOutcome(page, form);
    });

    test("a second tab", async ({ page, context }) => {
      const [form] = await begin(page);
      const second = await context.newPage();
      await second.goto(form.reach ? page.url() : root + form.path);
      await fill(second, form);
      await button(page, form).click();
      await expectOutcome(page, form);
      await button(second, form).click();
      await expectOutcome(second, form, form.again?.message, form.again?.expected);
    });

    if (access === "public") return;
    test("a session that ends first", async ({ page }) => {
      const [form, visitor] = await begin(page);
      await page.request.post(`${root}/sign-out`, { maxRedirects: 0 });
      const before = await form.effect();
      await button(page, form).click();
      await expect(page.getByRole("status")).toContainText("Your session has ended, so nothing was saved.");
      for (const password of ["a slip of the finger", visitor.password]) {
        await page.getByLabel("User name").fill(visitor.userName);
        await page.getByLabel("Password").fill(password);
        await page.getByRole("button", { name: "Sign in" }).click();
      }
      await expect(page.getByRole("status")).toContainText("Nothing has been saved yet");
      expect(await form.effect()).toEqual(before);
      await expectTypingIsBack(page, form);
      await button(page, form).click();
      await expectOutcome(page, form);
    });
  });
}
