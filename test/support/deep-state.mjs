/**
 * Everything that can be reached from `root` through fields, with keys such as `Fill#12.size`. Two results are equal if
 * the two states are, down to which fields share an object. `skipped` is a Set of objects that are not entered.
 * It cannot see `#private` fields or the variables of a closure.
 */
export function deepStateOf(root, skipped = new Set()) {
  const state = {};
  const numbers = new Map([[root, 0]]);
  const nameOf = (object) => `${object.constructor?.name ?? 'Object'}#${numbers.get(object)}`;

  function describe(value) {
    if (typeof value === 'function') return `function ${value.name}`;
    if (typeof value !== 'object' || value === null) return value;
    if (skipped.has(value)) return 'skipped';
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return nameOf(value);
  }

  // The loop also visits the objects that `describe` adds while it runs.
  for (const object of numbers.keys()) {
    const name = nameOf(object);
    if (ArrayBuffer.isView(object)) state[name] = hexOf(object);
    else if (object instanceof ArrayBuffer) state[name] = hexOf(new Uint8Array(object));
    else if (object instanceof Map) state[name] = [...object].flat().map(describe);
    else if (object instanceof Set || Array.isArray(object)) state[name] = [...object].map(describe);
    else for (const [field, value] of Object.entries(object)) state[`${name}.${field}`] = describe(value);
  }
  return state;
}

const hexOf = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength).toString('hex');
