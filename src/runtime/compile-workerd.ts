// Cloudflare's workerd compiles no Wasm from bytes, but imports a .wasm file as a compiled module.
// @ts-expect-error The build puts this file beside the bundle.
import kernels from "./kernels.wasm";

/** The memory is never shared, because workerd has no threads. */
export const compile = (): WebAssembly.Module => kernels;
