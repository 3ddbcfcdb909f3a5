// The stream that valgrind-tool/ writes, in words of 32 bits. wasm/stream/ imports this file too, so it has only enums.

/** The first word of an entry. */
export const enum Entry {
  /** From here on, the entries are those of the thread with this number, less `FirstThread`. */
  FirstThread = 1024,
  /** The segment with this number has run. Two words follow for the address of each of its reads and writes. */
  FirstSegment = 2048,
}

/** Any lower first word. The second counts the words that follow. An address or a size takes two. */
export const enum StreamEvent {
  /** A `Notice`. */
  Notice,
  /** The start of a mapping of code, its offset in the file, and the file's path. Objects count from 1. */
  Object,
  /** The name of a symbol. These count from 1. */
  Function,
  /** Its object, its function, its `Ending`, and for each step a `Step` and an instruction's address. */
  Segment,
  /** The start and size of the thread's stack. */
  ThreadStart,
  ThreadEnd,
  /** The start and size of a block, and whether `mmap` made it. */
  Allocation,
  /** The start of a block. */
  Release,
  /** A `Mark`. */
  Mark,
  /** The first byte, after its prefixes, of an instruction that Valgrind cannot run. */
  UnknownInstruction,
  /** The thread's clock jumps. Only the tool needs this. */
  Time,
}

export const enum Notice {
  /** The tool has written all that there is. */
  Ended,
  Forked,
  /** The program is about to call `execve`. */
  Replaced,
  /** A thread has come back from a wait that the tool does not order. */
  Unordered,
}

export const enum Mark {
  Start,
  Stop,
  Toggle,
}

/** The bits of a step's first word. */
export const enum Step {
  /** An `Operation`, up to `Modify`. */
  OperationMask = 3,
  /** If so, the address zero says that there was no access. */
  IsGuarded = 4,
  SizeShift = 3,
  /** Of a whole step. */
  Words = 3,
}

export const enum Ending {
  FallsThrough,
  Calls,
  TailCalls,
  Returns,
}

export const enum StreamLimit {
  InputBytes = 262144,
  /** How many batches may be between the decoder and the engine. */
  Slots = 16,
  /** How many calls name a heap block. */
  AllocationDepth = 12,
  /** A use tells this many of a struct's fields apart. The last stands for all the rest. */
  UsedFields = 64,
}

/** The floats that a use has once one of its records is listed. */
export const enum UseField {
  /** By `Outcome`, up to `Skipped`. */
  Outcomes = 0,
  Ticks = 8,
  Straddles,
  ServedByMemory,
  ServedByCore,
  /** Add the index of the cache. */
  ServedByCache,
}

/** The integers that the engine gives back for each record that was no plain hit. The ticks are a float. */
export const enum ListedField {
  Record,
  Result,
  Low,
  High,
  Ticks,
  Width = 6,
}
