/** A user's text without what XML forbids and no font shows: control codes become spaces. */
export function showable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** Remembers what `make` gives for each key. */
export function remembering<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = make(key)));
    return value;
  };
}
