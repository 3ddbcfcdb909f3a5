/* Follows one random cycle through 1 MiB of pointers. */
#include <stdint.h>

#define NODES (1024 * 1024 / sizeof(uint64_t))
#define STEPS (9 * NODES / 4)

uint64_t next[NODES];

int main(void) {
  uint64_t random = 1;
  for (uint64_t node = 0; node < NODES; node++) next[node] = node;
  /* Sattolo's shuffle leaves a single cycle. */
  for (uint64_t node = NODES - 1; node > 0; node--) {
    random = random * 6364136223846793005u + 1442695040888963407u;
    uint64_t other = (random >> 33) % node, kept = next[node];
    next[node] = next[other];
    next[other] = kept;
  }
  uint64_t at = 0;
  for (uint64_t step = 0; step < STEPS; step++) at = next[at];
  return at >= NODES;
}
