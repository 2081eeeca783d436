import { MANIFEST_SECTION, type Manifest } from "./manifest.js";

// The build defines one of these in each bundle. The library carries the translated code in base 64, since its user's
// bundler would leave a file behind. The commands start sooner without it.
declare const KERNEL_IMAGE: string | undefined;
declare const readKernelImage: (() => Uint8Array<ArrayBuffer>) | undefined;

export interface Image {
  readonly module: WebAssembly.Module;
  readonly manifest: Manifest;
}

let image: Image | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return Buffer.from(base64, "base64");
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

export function imageOf(bytes: Uint8Array<ArrayBuffer>): Image {
  const module = new WebAssembly.Module(bytes);
  const [section] = WebAssembly.Module.customSections(module, MANIFEST_SECTION);
  return { module, manifest: JSON.parse(new TextDecoder().decode(section)) };
}

/** Throws where WebAssembly is missing or forbidden. V8 shares the compiled code between threads by itself. */
export function builtImage(): Image | undefined {
  if (typeof KERNEL_IMAGE === "string") image ??= imageOf(decode(KERNEL_IMAGE));
  else if (typeof readKernelImage === "function") image ??= imageOf(readKernelImage());
  return image;
}
