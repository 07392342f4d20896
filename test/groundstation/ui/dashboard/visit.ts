import { expect, onTestFinished } from "vitest";

/** Fails the test on a script error, a dialog, or a request to anywhere else. */
export async function visitWith(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error)).on("dialog", () => faults.push("dialog"));
  page.on("request", (request) => request.url().startsWith(new URL(url).origin) || faults.push(request.url()));
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.setDefaultTimeout(60_000);
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return Object.assign(page, {
    shows: (selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor(),
    press: (name) => page.getByRole("button", { name, exact: true, disabled: false }).click(),
    status: () =>
      page.evaluate(async () => {
        const headers = { Authorization: `Bearer ${localStorage.getItem("giveway-token")}` };
        return (await fetch("/api/status", { headers })).json();
      }),
  });
}
