// Makes the README's picture, of the samples. Build first, then: npx tsx testing/screenshot.ts
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchChromium } from "../app/web/testing/chromium.ts";
import { serve } from "../app/web/testing/serve.ts";
import { packagePath } from "../core/package-path.ts";

const QUESTION = "Why is my view controller never freed when a block uses self?";

async function photograph(url: string): Promise<void> {
  const browser = await launchChromium();
  try {
    const viewport = { width: 1440, height: 860 };
    const page = await browser.newPage({ viewport, colorScheme: "light", reducedMotion: "reduce" });
    await page.goto(url);
    await page.getByLabel("Your question").fill(QUESTION);
    await page.keyboard.press("Enter");
    await page.locator(".source").first().click();
    await page.locator(".panel mark").first().waitFor();
    await page.waitForLoadState("networkidle");
    await page.mouse.move(0, 0);
    await page.screenshot({ path: packagePath("docs", "screenshot.png") });
  } finally {
    await browser.close();
  }
}

const data = mkdtempSync(join(tmpdir(), "quoth-screenshot-"));
try {
  const server = await serve("--data", data);
  await photograph(server.url).finally(server.stop);
} finally {
  rmSync(data, { recursive: true, force: true });
}
