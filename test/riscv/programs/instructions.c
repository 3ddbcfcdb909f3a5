// Every instruction, on the values at the edges: division by zero and overflow among them.
#include "start.h"

static const u32 VALUES[] = {0, 1, 2, 7, 31, 32, 33, 0x7f, 0x80, 0xffff, 0x8000, 0x10000, 0x7fffffff, 0x80000000,
                             0x80000001, 0xffffffff, 0xfffffffe, 0xfffffff9, 0x12345678, 0xdeadbeef, 0xffff0000};
#define EACH(name) for (const u32 *name = VALUES; name < VALUES + sizeof VALUES / sizeof *VALUES; name++)

#define RUN(text) { u32 out; asm volatile(text : "=&r"(out) : "r"(*a), "r"(*b), "r"(cell + 2) : "memory"); note(out); }
#define BINARY(op) RUN(#op " %0, %1, %2")
#define BRANCH(op) RUN("li %0, 1; " #op " %1, %2, 1f; li %0, 0; 1:")
#define IMMEDIATE(op) RUN(#op " %0, %1, -2048") RUN(#op " %0, %1, -1") RUN(#op " %0, %1, 2047") RUN(#op " %0, %1, 0")
#define SHIFT(op) RUN(#op " %0, %1, 0") RUN(#op " %0, %1, 5") RUN(#op " %0, %1, 31")

static void work(void) {
  u32 cell[4] = {0};
  EACH(a) EACH(b) {
    BINARY(add) BINARY(sub) BINARY(sll) BINARY(slt) BINARY(sltu) BINARY(xor) BINARY(srl) BINARY(sra) BINARY(or) BINARY(and)
    BINARY(mul) BINARY(mulh) BINARY(mulhsu) BINARY(mulhu) BINARY(div) BINARY(divu) BINARY(rem) BINARY(remu)
    BRANCH(beq) BRANCH(bne) BRANCH(blt) BRANCH(bge) BRANCH(bltu) BRANCH(bgeu)
    IMMEDIATE(addi) IMMEDIATE(slti) IMMEDIATE(sltiu) IMMEDIATE(xori) IMMEDIATE(ori) IMMEDIATE(andi)
    SHIFT(slli) SHIFT(srli) SHIFT(srai)
    RUN("sw %1, -4(%3); sb %2, -3(%3); lw %0, -4(%3)") RUN("sw %1, 4(%3); sh %2, 6(%3); lw %0, 4(%3)")
    RUN("lb %0, 7(%3)") RUN("lbu %0, 4(%3)") RUN("lh %0, 6(%3)") RUN("lhu %0, 4(%3)")
    RUN("add zero, %1, %2; fence; mv %0, zero") RUN("lui %0, 0xfffff") RUN("auipc %0, 0x80000")
    RUN("jal %0, 1f; nop; 1:") RUN("auipc %0, 0; jalr %0, 13(%0); li %0, 0")
  }
}
