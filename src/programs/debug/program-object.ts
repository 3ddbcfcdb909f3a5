// What a profile needs to know about an executable or a shared library. Addresses are those that it was linked for.

export interface CodeFrame {
  /** With its classes and namespaces, and without template arguments, parameters or a leading `std::`. */
  function: string;
  file: string;
  line: number;
  /** Whether the file is the user's, and not the system's, a toolchain's or a package manager's. */
  isOwn: boolean;
}

export interface StructField {
  /** A member of a nested struct is `outer.inner`. An array is one field. */
  name: string;
  offset: number;
  size: number;
}

export interface StructLayout {
  name: string;
  size: number;
  /** In the order of their offsets. No two overlap. */
  fields: StructField[];
}

export interface Variable {
  /** Fit to be a region's name. */
  name: string;
  address: number;
  size: number;
  /** If it is a struct, or an array of them. */
  layout?: StructLayout;
}

export interface ProgramObject {
  readonly path: string;
  /** Whether the file has line numbers, or names a file on this machine that has them. */
  readonly hasLines: boolean;
  /** Whether any of its code may be the user's. This is quick, and false for the system's libraries. */
  readonly mayHaveOwnCode: boolean;
  /** The libraries that it asks for, as `libm.so.6`. */
  readonly needed: string[];
  /** Whether it defines or imports a symbol whose mangled name matches. */
  hasSymbol(name: RegExp): boolean;
  /** What the loader added to its addresses, given that its code at `fileOffset` is mapped at `start`. */
  biasOf(start: number, fileOffset: number): number;
  /** From the line table alone, as Valgrind reads it. */
  lineAt(address: number): { file: string; line: number } | undefined;
  /** The innermost of the instruction's inlined calls first. Empty if it has no line. */
  framesAt(address: number): CodeFrame[];
  /** Globals, statics and constants, in the order of their addresses. */
  globals(): Variable[];
  /**
   * If a function starts here: its locals of `leastSize` bytes or more, those of inlined calls included. An address is
   * negative, and counts from the stack pointer before the call, which is 8 bytes above the return address.
   */
  largeLocalsAt(address: number, leastSize: number): Variable[];
}

/** An address within a call instruction. */
export interface CallSite {
  object: ProgramObject;
  address: number;
}

export interface AllocationSite {
  /** `rows@matrix.c:12` */
  name: string;
  /** Of the block's elements, if they are structs. */
  layout?: StructLayout;
}
