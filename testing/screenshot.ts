// Makes the README's picture, of the samples. Build first, then: npx tsx testing/screenshot.ts
import { launchChromium } from "../app/web/testing/chromium.ts";
import { packagePath } from "../core/package-path.ts";
import { scratchFolder } from "../eval/bench/scratch-folder.ts";
import { startServer } from "../eval/bench/server-process.ts";

const QUESTION = "Why is my view controller never freed when a block uses self?";

const server = await startServer(["--data", scratchFolder("screenshot")]);
const browser = await launchChromium();
try {
  const viewport = { width: 1440, height: 860 };
  const page = await browser.newPage({ viewport, colorScheme: "light", reducedMotion: "reduce" });
  await page.goto(server.url);
  await page.getByLabel("Your question").fill(QUESTION);
  await page.keyboard.press("Enter");
  await page.locator(".source").first().click();
  await page.locator(".panel mark").first().waitFor();
  await page.waitForLoadState("networkidle");
  await page.mouse.move(0, 0);
  await page.screenshot({ path: packagePath("docs", "screenshot.png") });
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
