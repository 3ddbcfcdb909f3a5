// A segment is a run of instructions that has one way out. The stream declares its steps once. Each time that it
// runs, the stream has only its number and the addresses of its data.

enum { MOST_STEPS = 256, MOST_OBJECTS = 4096 };

static struct {
  UInt count, addresses;
  struct { UInt kind_and_size; Addr instruction; } steps[MOST_STEPS];
} segment;

static UInt segment_count, segment_capacity;

static Bool ends_with_write(void) {
  return segment.count > 0 && (segment.steps[segment.count - 1].kind_and_size & WRITE);
}

// The number, from 1, of the mapped file that has an instruction. Generated code has none.
static UInt object_at(Addr address) {
  static NSegment known[MOST_OBJECTS];
  static UInt count;
  const NSegment *mapping = VG_(am_find_nsegment)(address);
  const HChar *path = mapping && mapping->kind == SkFileC ? VG_(am_get_filename)(mapping) : NULL;
  if (!path) return 0;
  for (UInt index = count; index-- > 0;) {
    const NSegment *each = &known[index];
    Bool is_same_file = each->dev == mapping->dev && each->ino == mapping->ino;
    if (is_same_file && each->start - each->offset == mapping->start - mapping->offset) return index + 1;
  }
  if (count == MOST_OBJECTS) return 0;
  known[count] = *mapping;
  WordPair *words = (WordPair *)declare_with_text(OBJECT, 4, path);
  words[0] = mapping->start;
  words[1] = mapping->offset;
  return ++count;
}

// The number, from 1, of the name of the symbol that has an instruction. A name is sent again if another came between.
static UInt function_at(Addr address) {
  static HChar last[LONGEST_TEXT + 1];
  static UInt count;
  const HChar *name;
  if (!VG_(get_fnname)(VG_(current_DiEpoch)(), address, &name)) return 0;
  if (VG_(strncmp)(name, last, LONGEST_TEXT) == 0) return count;
  VG_(strncpy)(last, name, LONGEST_TEXT);
  declare_with_text(FUNCTION, 0, name);
  return ++count;
}

// Declares the steps so far as a segment, and returns its number.
static UInt declare_segment(enum ending ending) {
  UInt object = object_at(segment.steps[0].instruction), function = function_at(segment.steps[0].instruction);
  UInt *words = declare(SEGMENT, 3 + 3 * segment.count);
  *words++ = object;
  *words++ = function;
  *words++ = ending;
  for (UInt index = 0; index < segment.count; index++, words += 3) {
    words[0] = segment.steps[index].kind_and_size;
    *(WordPair *)(words + 1) = segment.steps[index].instruction;
  }
  if (segment_count == segment_capacity) {
    segment_capacity = 2 * segment_capacity + 4096;
    segment_words = VG_(realloc)("hitmap", segment_words, segment_capacity * sizeof *segment_words);
  }
  segment_words[segment_count] = 1 + 2 * segment.addresses;
  segment.count = segment.addresses = 0;
  return FIRST_SEGMENT + segment_count++;
}

// REX; FS, GS, and the sizes of operands and addresses; hints for branches; LOCK and the repeats.
static Bool is_prefix(UChar byte) {
  if ((byte & 0xf0) == 0x40 || (byte & 0xfc) == 0x64) return True;
  return byte == 0x2e || byte == 0x3e || byte == 0xf0 || byte == 0xf2 || byte == 0xf3;
}

static const UChar *opcode_of(Addr instruction) {
  const UChar *byte = (const UChar *)instruction;
  while (is_prefix(*byte)) byte++;
  return byte;
}

// `xchg` and `cmpxchg`, of which locks are made. An atomic add is more often a counter.
static Bool is_exchange(Addr instruction) {
  const UChar *opcode = opcode_of(instruction);
  return (opcode[0] & 0xfe) == 0x86 || (opcode[0] == 0x0f && ((opcode[1] & 0xfe) == 0xb0 || opcode[1] == 0xc7));
}

static Bool jumps_through_table(const UChar *opcode) {
  return opcode[0] == 0xff && opcode[1] == 0x25;
}

static Bool starts_function(Addr address) {
  const HChar *name;
  if (VG_(get_fnname_if_entry)(VG_(current_DiEpoch)(), address, &name)) return !VG_(strstr)(name, ".cold");
  // A stub of the PLT has no symbol. It may start with `endbr64`.
  if (!is_readable(address, 16)) return False;
  return jumps_through_table(opcode_of(*(UInt *)address == 0xfa1e0ff3 ? address + 4 : address));
}

static enum ending ending_of(Addr instruction, UInt length) {
  const HChar *name;
  if (length == 0) return FALLS_THROUGH;
  const UChar *opcode = opcode_of(instruction);
  if (opcode[0] == 0xe8 || (opcode[0] == 0xff && (opcode[1] & 0x38) == 0x10)) return CALLS;
  if (opcode[0] == 0xc3 || opcode[0] == 0xc2) return RETURNS;
  if (opcode[0] == 0xe9 || opcode[0] == 0xeb) {
    Int distance = opcode[0] == 0xe9 ? *(Int *)(opcode + 1) : (Char)opcode[1];
    return starts_function(instruction + length + distance) ? TAIL_CALLS : FALLS_THROUGH;
  }
  if (!jumps_through_table(opcode)) return FALLS_THROUGH;
  return VG_(get_fnname)(VG_(current_DiEpoch)(), instruction, &name) ? TAIL_CALLS : FALLS_THROUGH;
}
