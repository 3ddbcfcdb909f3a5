// Each program fills `results`, and then writes them out with its first ecall.
typedef unsigned u32;
u32 results[40000], count;
static void note(u32 value) { results[count++] = value; }
static void work(void);

void _start(void) {
  work();
  register long a0 asm("a0") = 1, a1 asm("a1") = (long)results, a2 asm("a2") = 4 * count, a7 asm("a7") = 64;
  asm volatile("ecall; li a0, 0; li a7, 93; ecall" : "+r"(a0), "+r"(a7) : "r"(a1), "r"(a2) : "memory");
}
