// One field of each wide struct, on the heap.
#include <stdlib.h>

struct order {
  long id, customer, placed;
  double price;
  char address[96];
};

int main(void) {
  struct order *orders = calloc(100000, sizeof *orders);
  double turnover = 0;
  for (int year = 0; year < 12; year++)
    for (int index = 0; index < 100000; index++) turnover += orders[index].price;
  return turnover == 1;
}
