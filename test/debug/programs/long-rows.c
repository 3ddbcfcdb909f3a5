/* Rows that Valgrind cuts, joins and drops. */
#define CODE(bytes) __asm__ volatile(".fill " #bytes ", 1, 0x90")
int main(void) {
  CODE(4200);
  CODE(3000);
#line 5 "joined.h"
  CODE(1000);
#line 5 "apart.h"
  CODE(1000);
#line 2000000
  CODE(10);
}
