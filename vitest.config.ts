import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/**/*.test.js"], exclude: ["test/{e2e,platforms}/**"], testTimeout: 60_000 },
});
