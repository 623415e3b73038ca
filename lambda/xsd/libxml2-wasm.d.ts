import "libxml2-wasm/lib/libxml2.mjs";

// The package exports this function but leaves it out of its declarations.
declare module "libxml2-wasm/lib/libxml2.mjs" {
  export function addFunction(callback: (...pointers: number[]) => void, signature: string): number;
}
