import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";
import { api, app } from "./service";

// Without one on the PATH or in CHROMIUM, Playwright uses the browser of `npx playwright install chromium`.
const chromium = process.env.CHROMIUM ?? process.env.PATH?.split(delimiter).map((dir) => join(dir, "chromium")).find(existsSync);

export default defineConfig({
  workers: 3,
  projects: [
    // These look at the demo's data as a whole, so they run one by one, and first.
    { name: "in turn", testIgnore: /(forms|reload|back).spec.ts/, workers: 1 },
    { name: "forms", testMatch: /(forms|reload|back).spec.ts/, fullyParallel: true, dependencies: ["in turn"] },
  ],
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 720 },
    launchOptions: {
      executablePath: chromium,
      args: ["--disable-background-networking", "--disable-component-update"],
      // Playwright turns this cache off, but people's browsers have it on.
      ignoreDefaultArgs: ["--disable-back-forward-cache"],
    },
  },
  webServer: [
    {
      command: `../flsusers serve --demo --listen ${new URL(api).host} --log-level warn`,
      env: { DATABASE_URL: "" },
      url: `${api}/readyz`,
      gracefulShutdown: { signal: "SIGTERM", timeout: 20_000 },
    },
    {
      command: `npm run build && npx vite preview --port ${new URL(app).port} --strictPort`,
      cwd: "../examples/web",
      env: { VITE_API_URL: api },
      url: app,
      timeout: 120_000,
    },
  ],
});
