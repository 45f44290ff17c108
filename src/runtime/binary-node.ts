// The build for Node has this file in place of binary.ts. The size after gzip does not matter there.

/** In base64, which the build supplies. */
declare const ALL_KERNELS: string;

export const kernelBinary = (): Uint8Array<ArrayBuffer> => Buffer.from(ALL_KERNELS, "base64");
