// Only the command line sets these, as the process is its own. V8 refuses saved bytecode after any, so they come late.

/** The word cache keeps its trees, from which V8 concludes that all are long-lived. It then makes each slowly. */
export function tuneForLargeSource(): Promise<void> {
  return setFlag('--no-allocation-site-pretenuring');
}

/** V8 would optimize much of Verovio that a piece runs only briefly, which takes longer than it saves. */
export function tuneForVerovio(): Promise<void> {
  return setFlag('--wasm-tiering-budget=200000000');
}

async function setFlag(flag: string): Promise<void> {
  // Bun and Deno have this module too, but not V8's flags.
  if ('bun' in process.versions || 'deno' in process.versions) return;
  (await import('node:v8')).setFlagsFromString(flag);
}
