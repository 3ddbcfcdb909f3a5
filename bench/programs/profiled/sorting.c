// The C library's qsort, which calls back for each comparison.
#include <stdlib.h>

static int by_value(const void *left, const void *right) {
  return *(const int *)left / 2 - *(const int *)right / 2;
}

int main(void) {
  static int values[300000];
  for (int index = 0; index < 300000; index++) values[index] = rand();
  qsort(values, 300000, sizeof *values, by_value);
  return values[0] > values[1] + 1;
}
