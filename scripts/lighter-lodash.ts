// What the bundles give Chevrotain for lodash. Its set-up calls these thousands of times, with plain keys and objects,
// and lodash's own would parse each key as a path.
export * from 'lodash-es';

export const { assign } = Object;

export function has(object: object | null | undefined, key: PropertyKey): boolean {
  return Object.hasOwn(object ?? {}, key);
}

export function pickBy(object: Record<string, unknown>, test: (value: unknown) => boolean): object {
  const picked: Record<string, unknown> = {};
  for (const key in object) if (test(object[key])) picked[key] = object[key];
  return picked;
}

export function difference(items: readonly unknown[], others: readonly unknown[]): unknown[] {
  return items.filter((item) => !others.includes(item));
}
