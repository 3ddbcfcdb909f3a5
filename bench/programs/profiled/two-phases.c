// Two million accesses that hit for each round, and then four million that miss. The argument counts the rounds.
#include <stdlib.h>

static volatile unsigned small[1000];
static volatile double large[1024][1024];

int main(int count, char **words) {
  for (int pass = 1000 * (count > 1 ? atoi(words[1]) : 50); pass > 0; pass--)
    for (int index = 0; index < 1000; index++) small[index] ^= pass;
  for (int pass = 0; pass < 4; pass++)
    for (int column = 0; column < 1024; column++)
      for (int row = 0; row < 1024; row++) large[row][column] = pass;
}
