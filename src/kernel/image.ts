import type { Manifest } from "./manifest.js";

// The build defines one of these in each bundle. The library carries the translated code in base 64, since its user's
// bundler would leave a file behind. The commands start sooner without it.
declare const KERNEL_IMAGE: string | undefined;
declare const readKernelImage: (() => Uint8Array<ArrayBuffer>) | undefined;

export interface Image {
  /** A module, into which loader.ts writes the addresses of the pinned arrays. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly manifest: Manifest;
}

let image: Image | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return Buffer.from(base64, "base64");
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

export function imageOf(bytes: Uint8Array<ArrayBuffer>): Image {
  const end = bytes.length - 4;
  const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(end, true);
  return { bytes, manifest: JSON.parse(new TextDecoder().decode(bytes.subarray(end - length, end))) };
}

export function builtImage(): Image | undefined {
  if (typeof KERNEL_IMAGE === "string") image ??= imageOf(decode(KERNEL_IMAGE));
  else if (typeof readKernelImage === "function") image ??= imageOf(readKernelImage());
  return image;
}
