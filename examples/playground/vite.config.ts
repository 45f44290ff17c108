import { defineConfig } from "vite";

/** Cross-origin isolation gives the page shared memory and fine timers. It also works without. */
const headers = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export default defineConfig({
  base: "./",
  server: { headers },
  preview: { headers },
  worker: { format: "es", rolldownOptions: { external: [/^node:/] } },
  build: { outDir: "../../build/playground", emptyOutDir: true, target: "es2022", chunkSizeWarningLimit: 1000 },
});
