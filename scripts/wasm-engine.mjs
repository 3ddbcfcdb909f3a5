// The last step in building the engine's WebAssembly. src/engine/bridge/code.ts fills in the places that it finds.

/** Any constant that takes five bytes, and that the code has nowhere else. */
const PLACEHOLDER = { value: 0x5a3c96e1, instruction: Buffer.from([0x41, 0xe1, 0xad, 0xf2, 0xd1, 0x05]) };
const IMPORT = /^ \(import "traits" "MACHINE_TRAITS" \(global (\S+) i32\)\)$/m;

/** Turns each use of `MACHINE_TRAITS` into a constant, and gives the offsets of those constants. */
export async function finishEngine(compiled, keepsNames) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt } = binaryen.Features;
  const features = BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt;
  binaryen.setDebugInfo(keepsNames);
  const before = binaryen.readBinary(compiled);
  before.setFeatures(features);
  const text = before.emitText();
  const uses = text.replace(IMPORT, '').split(`(global.get ${IMPORT.exec(text)[1]})`);
  const after = binaryen.parseText(uses.join(`(i32.const ${PLACEHOLDER.value})`));
  after.setFeatures(features);
  const bytes = Buffer.from(after.emitBinary());

  const places = [];
  for (let at = -1; (at = bytes.indexOf(PLACEHOLDER.instruction, at + 1)) >= 0;) places.push(at + 1);
  if (places.length !== uses.length - 1)
    throw new Error(`Found ${places.length} of ${uses.length - 1} uses of MACHINE_TRAITS`);
  return { bytes, places };
}
