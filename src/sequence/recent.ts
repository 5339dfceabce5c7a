const MOST_REMEMBERED = 256;

/** Remembers what `make` gave for the latest texts. It forgets, as a performance may go on for ever. */
export function recent<Value>(make: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    if (known.size > MOST_REMEMBERED) known.clear();
    let value = known.get(text);
    if (value === undefined) known.set(text, (value = make(text)));
    return value;
  };
}
