// Adds to each block of the program the stores that record it. The usual path calls no function.

// An instruction that saves many registers counts as one line's worth, as it does for Cachegrind.
static UInt line_size = 64;

static struct {
  IRSB *code;
  IRExpr *cursor;       // Where the open segment's entry starts, once that has been loaded.
  IRExpr *last_address; // Of the last step, if that is a read.
  Addr instruction;
  enum ending ending;
} block;

static void add(IRStmt *statement) {
  addStmtToIRSB(block.code, statement);
}

static IRExpr *constant(ULong value) {
  return IRExpr_Const(IRConst_U64(value));
}

static IRExpr *computed(IRExpr *value) {
  IRTemp temporary = newIRTemp(block.code->tyenv, typeOfIRExpr(block.code->tyenv, value));
  add(IRStmt_WrTmp(temporary, value));
  return IRExpr_RdTmp(temporary);
}

static IRExpr *loaded(const void *variable) {
  return computed(IRExpr_Load(Iend_LE, Ity_I64, constant((Addr)variable)));
}

static IRExpr *after_cursor(UInt words) {
  if (!block.cursor) block.cursor = loaded(&live.cursor);
  return words == 0 ? block.cursor : computed(IRExpr_Binop(Iop_Add64, block.cursor, constant(4 * words)));
}

static void end_segment(enum ending ending) {
  if (segment.count == 0) return;
  UInt words = 1 + 2 * segment.addresses;
  // A call and a return are known by their last address, which is that of the return address.
  if (ending != TAIL_CALLS && segment.addresses == 0) ending = FALLS_THROUGH;
  add(IRStmt_Store(Iend_LE, after_cursor(0), IRExpr_Const(IRConst_U32(declare_segment(ending)))));
  block.cursor = after_cursor(words);
  add(IRStmt_Store(Iend_LE, constant((Addr)&live.cursor), block.cursor));
  block.last_address = NULL;
}

static void add_step(UInt kind, UInt size) {
  if (segment.count == MOST_STEPS) end_segment(FALLS_THROUGH);
  segment.steps[segment.count].kind_and_size = kind | size << SIZE_SHIFT;
  segment.steps[segment.count++].instruction = block.instruction;
  block.last_address = NULL;
}

// An access that its guard prevents has the address zero.
static void add_access(UInt kind, IRExpr *address, UInt size, IRExpr *guard) {
  UInt *last = block.last_address ? &segment.steps[segment.count - 1].kind_and_size : NULL;
  if (kind == WRITE && !guard && last && *last >> SIZE_SHIFT == size && eqIRAtom(block.last_address, address)) {
    *last |= MODIFY;
    block.last_address = NULL;
    return;
  }
  add_step(guard ? kind | IS_GUARDED : kind, size);
  IRExpr *value = guard ? computed(IRExpr_ITE(guard, address, constant(0))) : address;
  add(IRStmt_Store(Iend_LE, after_cursor(1 + 2 * segment.addresses++), value));
  if (kind == READ && !guard) block.last_address = address;
}

// Between segments. The helper may read the integer registers, and may add events. Returns its result.
static IRExpr *add_call(void *helper, IRExpr **arguments, IRExpr *guard) {
  IRTemp result = newIRTemp(block.code->tyenv, Ity_I64);
  IRDirty *call = unsafeIRDirty_1_N(result, 0, "hitmap", helper, arguments);
  if (guard) call->guard = guard;
  call->mFx = Ifx_Modify;
  call->mAddr = constant((Addr)&live);
  call->mSize = sizeof live;
  if (arguments[0]->tag == Iex_GSPTR) {
    call->nFxState = 1;
    call->fxState[0].fx = Ifx_Read;
    call->fxState[0].offset = offsetof(VexGuestAMD64State, guest_RAX);
    call->fxState[0].size = 16 * sizeof(ULong);
    call->fxState[0].nRepeats = call->fxState[0].repeatLen = 0;
  }
  add(IRStmt_Dirty(call));
  block.cursor = NULL;
  return IRExpr_RdTmp(result);
}

static void add_yield(IRExpr *condition, Addr goes_on_at) {
  add(IRStmt_Exit(condition, Ijk_Yield, IRConst_U64(goes_on_at), offsetof(VexGuestAMD64State, guest_RIP)));
}

static void add_limit_check(Addr start) {
  IRExpr *is_over = computed(IRExpr_Binop(Iop_CmpLT64U, loaded(&live.limit), after_cursor(0)));
  add(IRStmt_Store(Iend_LE, constant((Addr)&wants_to_yield), computed(IRExpr_Unop(Iop_1Uto64, is_over))));
  add_yield(is_over, start);
}

static void add_accesses_of(const IRStmt *statement) {
  const IRTypeEnv *types = block.code->tyenv;
  if (statement->tag == Ist_WrTmp && statement->Ist.WrTmp.data->tag == Iex_Load) {
    const IRExpr *load = statement->Ist.WrTmp.data;
    add_access(READ, load->Iex.Load.addr, sizeofIRType(load->Iex.Load.ty), NULL);
  } else if (statement->tag == Ist_Store) {
    add_access(WRITE, statement->Ist.Store.addr, sizeofIRType(typeOfIRExpr(types, statement->Ist.Store.data)), NULL);
  } else if (statement->tag == Ist_LoadG) {
    const IRLoadG *load = statement->Ist.LoadG.details;
    IRType widened, read;
    typeOfIRLoadGOp(load->cvt, &widened, &read);
    add_access(READ, load->addr, sizeofIRType(read), load->guard);
  } else if (statement->tag == Ist_StoreG) {
    const IRStoreG *store = statement->Ist.StoreG.details;
    add_access(WRITE, store->addr, sizeofIRType(typeOfIRExpr(types, store->data)), store->guard);
  } else if (statement->tag == Ist_CAS) {
    const IRCAS *swap = statement->Ist.CAS.details;
    if (has_threads && is_exchange(block.instruction)) {
      end_segment(FALLS_THROUGH);
      add_call(before_exchange, mkIRExprVec_1(swap->addr), NULL);
    }
    add_access(MODIFY, swap->addr, sizeofIRType(typeOfIRExpr(types, swap->dataLo)) * (swap->dataHi ? 2 : 1), NULL);
  } else if (statement->tag == Ist_Dirty && statement->Ist.Dirty.details->mFx != Ifx_None) {
    const IRDirty *call = statement->Ist.Dirty.details;
    UInt kind = call->mFx == Ifx_Read ? READ : call->mFx == Ifx_Write ? WRITE : MODIFY;
    add_access(kind, call->mAddr, VG_MIN(call->mSize, line_size), NULL);
  }
}

static void report_unknown_instruction(Addr address) {
  const UChar *opcode = opcode_of(address);
  // With `ud2`, a program traps on purpose.
  if (opcode[0] != 0x0f || opcode[1] != 0x0b) *declare(UNKNOWN_INSTRUCTION, 1) = opcode[0];
}

static void add_end(IRJumpKind jump) {
  end_segment(block.ending);
  if (jump == Ijk_Ret) {
    IRExpr *sp = computed(IRExpr_Get(offsetof(VexGuestAMD64State, guest_RSP), Ity_I64));
    IRExpr *below = computed(IRExpr_Binop(Iop_Sub64, loaded(&live.return_sp), constant(1)));
    add_call(leave_allocator, mkIRExprVec_1(IRExpr_GSPTR()), computed(IRExpr_Binop(Iop_CmpLT64U, below, sp)));
  } else if (jump == Ijk_Sys_syscall && has_threads) {
    IRExpr *answer = add_call(must_put_off, mkIRExprVec_1(IRExpr_GSPTR()), NULL);
    add_yield(computed(IRExpr_Binop(Iop_CmpEQ64, answer, constant(True))), block.instruction);
  } else if (jump == Ijk_NoDecode) {
    add_call(report_unknown_instruction, mkIRExprVec_1(constant(block.instruction)), NULL);
  }
}

static IRSB *instrument(VgCallbackClosure *closure, IRSB *original, const VexGuestLayout *layout,
                        const VexGuestExtents *extents, const VexArchInfo *host, IRType guest_word, IRType host_word) {
  Int index = 0;
  block = (__typeof__(block)){.code = deepCopyIRSBExceptStmts(original)};
  while (index < original->stmts_used && original->stmts[index]->tag != Ist_IMark) add(original->stmts[index++]);
  add_limit_check(closure->nraddr);
  enum allocator kind = allocator_at(closure->readdr);
  if (kind != NO_ALLOCATOR) add_call(enter_allocator, mkIRExprVec_2(IRExpr_GSPTR(), constant(kind)), NULL);

  for (; index < original->stmts_used; index++) {
    IRStmt *statement = original->stmts[index];
    if (statement->tag == Ist_IMark) {
      // Threads take turns by segments, so an unrolled loop must not make several writes in one.
      if (block.ending != FALLS_THROUGH || (has_threads && ends_with_write())) end_segment(block.ending);
      block.instruction = statement->Ist.IMark.addr;
      block.ending = ending_of(block.instruction, statement->Ist.IMark.len);
      add_step(FETCH, VG_MAX(1, statement->Ist.IMark.len));
    } else if (statement->tag == Ist_Exit) {
      end_segment(FALLS_THROUGH);
    } else {
      add_accesses_of(statement);
    }
    add(statement);
  }
  add_end(original->jumpkind);
  return block.code;
}
