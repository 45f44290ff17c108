// One page in each browser. It posts its outcome, because no driver steers a stock Firefox.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { ISOLATED, launchChromium, serve } from "../e2e/support/browser.js";
import { MODEL, OPTIMUM } from "../e2e/support/consumer.js";
import { createProject } from "../e2e/support/project.js";
import { findProgram } from "./programs.js";

const { folder, write, imports, remove } = createProject();
afterAll(remove);

write(
  "index.html",
  `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>
  <script type="module">
    async function main() {
      const [wasm, js, io, { createPool }, { Model }, { solveQP }] = await Promise.all(${JSON.stringify(Object.keys(imports))}.map((entry) => import(entry)));
      const problem = io.parseProblem(new TextEncoder().encode(${JSON.stringify(MODEL)}));
      const threads = await wasm.startThreads(2);
      const results = [wasm.solve(problem), wasm.solve(problem, { threads }), js.solve(problem), await createPool().solve(problem)];
      const model = new Model();
      model.minimize(model.variable("x", { lb: ${OPTIMUM} }));
      results.push(model.solve(), { objective: solveQP([[], [0, 1]], [0, 1], [[], [0, 1]], [0, ${OPTIMUM}]).solution[1] });
      return { objectives: results.map(({ objective }) => objective), usesThreads: threads === Math.min(2, navigator.hardwareConcurrency) };
    }
    const body = JSON.stringify(await main().catch(String));
    fetch("http://127.0.0.1:" + location.hash.slice(1), { method: "POST", body });
  </script>`,
);

/** Keeps a new profile from calling home. */
const FIREFOX_SETTINGS = {
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "app.normandy.enabled": false,
};

const BROWSERS = {
  async Chromium(url) {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    await (await browser.newPage()).goto(url);
  },
  Firefox(url) {
    const settings = Object.entries(FIREFOX_SETTINGS).map(([name, value]) => `user_pref("${name}", ${value});\n`);
    write("profile/user.js", settings.join(""));
    const args = ["--headless", "--no-remote", "--profile", join(folder, "profile"), url];
    const browser = spawn(findProgram("firefox", "firefox-esr"), args, { stdio: "ignore" });
    onTestFinished(() => browser.kill() && once(browser, "exit"));
  },
};

test.each(Object.keys(BROWSERS))("every entry point works in %s, with threads", async (name) => {
  const pages = await serve(folder, ISOLATED);
  const listener = createServer();
  await once(listener.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => (listener.close().closeAllConnections(), pages.close()));
  const outcome = once(listener, "request").then(([request]) => json(request));
  await BROWSERS[name](`${pages.url}#${listener.address().port}`);
  expect(await outcome).toEqual({ objectives: Array(6).fill(expect.closeTo(OPTIMUM, 7)), usesThreads: true });
});
