// False sharing between threads
// Four threads count in one line. Change SPACING to 64, and profile again.
#include <pthread.h>
#include <stdio.h>

#ifndef SPACING
#define SPACING 8
#endif
#define THREADS 4
#define ROUNDS 50000

struct counter { _Alignas(SPACING) volatile long count; };

_Alignas(64) struct counter tally[THREADS];

static void *count_up(void *own) {
  struct counter *counter = own;
  for (int round = 0; round < ROUNDS; round++)
    counter->count++;
  return NULL;
}

int main(void) {
  pthread_t threads[THREADS];
  long total = 0;
  for (int i = 0; i < THREADS; i++)
    pthread_create(&threads[i], NULL, count_up, &tally[i]);
  for (int i = 0; i < THREADS; i++) {
    pthread_join(threads[i], NULL);
    total += tally[i].count;
  }
  printf("total = %ld\n", total);
}
